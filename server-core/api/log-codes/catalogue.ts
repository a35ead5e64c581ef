import { artifactCodes } from './artifacts';
import { configCodes } from './config';
import { containerCodes } from './container';
import { controlCodes } from './control';
import { dataCodes } from './data';
import type { LogCodeDefinition } from './definition';
import { deployerCodes } from './deployer';
import { diagnosisCodes } from './diagnosis';
import { historicalCodes } from './historical';
import { jarCodes } from './jars';
import { javaCodes } from './java';
import { kernelCodes } from './kernel';
import { lifecycleCodes } from './lifecycle';
import { manifestParserCodes } from './manifest-parser';
import { moduleCodes } from './modules';
import { nodeProjectCodes } from './node-projects';
import { repositoryCodes } from './repository';

const raisedCodes = {
  ...kernelCodes,
  ...controlCodes,
  ...diagnosisCodes,
  ...configCodes,
  ...artifactCodes,
  ...deployerCodes,
  ...lifecycleCodes,
  ...dataCodes,
  ...moduleCodes,
  ...javaCodes,
  ...jarCodes,
  ...nodeProjectCodes,
  ...repositoryCodes,
  ...containerCodes,
};

export const catalogue = { ...raisedCodes, ...historicalCodes, ...manifestParserCodes };

const subsystems = {
  CC: 'Concurrent',
  CN: 'Control',
  CO: 'Config',
  DE: 'Deployer',
  FF: 'FFDC',
  KB: 'Bootstrap',
  KE: 'Kernel',
  OP: 'OSGi',
  PM: 'Profile',
  SC: 'Servlet',
  WE: 'Web',
} as const;

type Catalogue = typeof raisedCodes;
type Placeholders<Text> = Text extends `${string}{${infer Name}}${infer Rest}`
  ? (Name extends ` ${string}` ? never : Name) | Placeholders<Rest>
  : never;

/** A code that dm Studio can write. */
export type LogCode = keyof Catalogue;
/** A code that may be met in a log, dm Server's included. */
export type KnownLogCode = keyof typeof catalogue;
export type Severity = 'error' | 'warning' | 'info';

/** The inserts that a code's texts ask for, so a missing or misspelt one does not compile. */
export type Inserts<Code extends LogCode> = Record<
  Placeholders<Catalogue[Code][keyof Catalogue[Code]]>,
  string | number
>;

export function definitionOf(code: KnownLogCode): LogCodeDefinition {
  return catalogue[code];
}

export function subsystemOf(code: KnownLogCode): string {
  return subsystems[code.slice(2, 4) as keyof typeof subsystems];
}

export function severityOf(code: KnownLogCode): Severity {
  if (code.endsWith('E')) return 'error';
  return code.endsWith('W') ? 'warning' : 'info';
}

export function isKnownCode(code: string | undefined): code is KnownLogCode {
  return code !== undefined && Object.hasOwn(catalogue, code);
}
