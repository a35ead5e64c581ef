import path from 'node:path';
import { writeFiles, type Files } from './files';

export function connectorConfig(connector: object): Files {
  return {
    'config/servletContainer.config': JSON.stringify({ servletContainer: { connectors: [connector] } }),
  };
}

export function deployerConfig(deployer: object): Files {
  return { 'config/deployer.config': JSON.stringify({ deployer }) };
}

/** A home whose server takes any free port. */
export function makeHome(parent: string, files: Files = {}) {
  return writeFiles(path.join(parent, 'home'), { ...connectorConfig({ port: 0 }), ...files });
}
