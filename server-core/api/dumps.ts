export const dumpCauses = [
  'error',
  'crash',
  'deadlock',
  'resolutionFailure',
  'startupFailed',
  'startupTimedOut',
  'manual',
] as const;
export type DumpCause = (typeof dumpCauses)[number];

export interface DumpInfo {
  readonly name: string;
  readonly folder: string;
  readonly cause: DumpCause;
  /** ISO 8601. */
  readonly time: string;
  readonly files: readonly string[];
}

/** The text of a dump's files, by file name. */
export type DumpFiles = Readonly<Record<string, string>>;
