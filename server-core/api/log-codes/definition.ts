export interface LogCodeDefinition {
  /** The text of the line; `{name}` marks an insert. */
  readonly message: string;
  readonly cause: string;
  /**
   * The next step, in a sentence or two that fit every place where the code is raised. The command line prints the
   * remedy without the cause. Absent where there is nothing to fix.
   *
   * remedies.test.ts checks the names that are written in these forms: 'dm-studio logs NAME', '--flag',
   * 'group.key' in file.config, docs/page.md, the Logs view, and 'Button' in the window.
   */
  readonly remedy?: string;
  /** Set for a code of dm Server's that dm Studio never writes. */
  readonly whyNotHere?: string;
}

export type LogCodeTable<Subsystem extends string> = Record<
  `SP${Subsystem}${number}${'E' | 'W' | 'I'}`,
  LogCodeDefinition
>;
