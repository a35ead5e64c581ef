import { configSchemas } from './schemas';

export const configFileNames: readonly string[] = Object.keys(configSchemas)
  .map((name) => `${name}.config`)
  .sort();
