import { artifactCodes } from './artifacts';
import { configCodes } from './config';
import { containerCodes } from './container';
import type { LogCodeDefinition } from './definition';
import { deployerCodes } from './deployer';
import { kernelCodes } from './kernel';
import { lifecycleCodes } from './lifecycle';
import { moduleCodes } from './modules';
import { repositoryCodes } from './repository';

export const catalogue = {
  ...kernelCodes,
  ...configCodes,
  ...artifactCodes,
  ...deployerCodes,
  ...lifecycleCodes,
  ...moduleCodes,
  ...repositoryCodes,
  ...containerCodes,
};

type Catalogue = typeof catalogue;
type Placeholders<Text> = Text extends `${string}{${infer Name}}${infer Rest}`
  ? (Name extends ` ${string}` ? never : Name) | Placeholders<Rest>
  : never;

export type LogCode = keyof Catalogue;
export type Severity = 'error' | 'warning' | 'info';

/** The inserts that a code's texts ask for, so a missing or misspelt one does not compile. */
export type Inserts<Code extends LogCode> = Record<
  Placeholders<Catalogue[Code][keyof Catalogue[Code]]>,
  string | number
>;

export function definitionOf(code: LogCode): LogCodeDefinition {
  return catalogue[code];
}

export function severityOf(code: LogCode): Severity {
  if (code.endsWith('E')) return 'error';
  return code.endsWith('W') ? 'warning' : 'info';
}
