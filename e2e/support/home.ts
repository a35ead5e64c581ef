import { mkdirSync, rmSync } from 'node:fs';
import path from 'node:path';
import { writeFiles, type Files } from './files';

export function connectorConfig(...connectors: object[]): Files {
  return containerConfig({ connectors });
}

export function containerConfig(settings: object): Files {
  return {
    'config/servletContainer.config': JSON.stringify({
      servletContainer: { connectors: [{ port: 0 }], ...settings },
    }),
  };
}

export function deployerConfig(deployer: object): Files {
  return { 'config/deployer.config': JSON.stringify({ deployer }) };
}

export function serviceabilityConfig(settings: object): Files {
  return { 'config/serviceability.config': JSON.stringify(settings) };
}

/** The files that make a server take any free ports. */
export function freePorts(folder = 'config'): Files {
  return {
    [`${folder}/servletContainer.config`]: 'servletContainer: { connectors: [{ port: 0 }] }',
    [`${folder}/management.config`]: 'jolokia: { port: 0 }',
    [`${folder}/osgi.config`]: 'osgiConsole: { port: 0 }',
  };
}

export const journalIn = (home: string) => path.join(home, 'work/deployer/journal.json');

/** A folder in the journal's place stops even root from writing the journal. */
export function blockJournal(home: string) {
  rmSync(journalIn(home));
  mkdirSync(journalIn(home));
}

export function makeHome(parent: string, files: Files = {}) {
  return writeFiles(path.join(parent, 'home'), { ...freePorts(), ...files });
}
