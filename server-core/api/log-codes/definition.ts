export interface LogCodeDefinition {
  /** The text of the line; `{name}` marks an insert. */
  readonly message: string;
  readonly cause: string;
  /** How to fix the problem. Absent where there is nothing to fix. */
  readonly remedy?: string;
  /** Set for a code of dm Server's that dm Studio never writes. */
  readonly whyNotHere?: string;
}

export type LogCodeTable<Subsystem extends string> = Record<
  `SP${Subsystem}${number}${'E' | 'W' | 'I'}`,
  LogCodeDefinition
>;
