import type { Act, ServerMethods } from '../../api/contract';
import { detailOf, explain, type Message } from '../../api/message';
import type { BundleTable, Row } from './bundle-table';

export interface CommandContext {
  readonly act: Act<ServerMethods>;
  readonly table: BundleTable;
}

export interface Command {
  /** The command's arguments, for `help`. An argument in angle brackets is required. */
  readonly usage: string;
  readonly summary: string;
  /** `rest` is all that follows the command's name. */
  run(rest: string, context: CommandContext): Promise<readonly string[]>;
}

export function linesOfProblem(problem: Message): string[] {
  const { message, remedy } = explain(problem);
  const detail = indented((detailOf(problem) || undefined)?.split('\n') ?? []);
  return [`<${problem.code}> ${message}`, ...detail, ...(remedy && !problem.problems ? [remedy] : [])];
}

export function indented(lines: readonly string[]): string[] {
  return lines.map((line) => `  ${line}`);
}

/** A title with indented lines, or nothing if there are no lines. */
export function section(title: string, lines: readonly string[]): string[] {
  return lines.length > 0 ? [title, ...indented(lines)] : [];
}

export function wordsOf(text: string): string[] {
  return text.split(/\s+/).filter(Boolean);
}

/** Builds a command that takes one or more bundles. */
export function forEachBundle(
  summary: string,
  run: (row: Row, context: CommandContext) => Promise<readonly string[]> | readonly string[],
): Command {
  return {
    usage: '<id>...',
    summary,
    async run(rest, context) {
      // Find all the bundles first, so that a typo in the last one changes nothing.
      const rows = await Promise.all(wordsOf(rest).map((word) => context.table.find(word)));
      const lines: string[] = [];
      for (const row of rows) lines.push(...(await run(row, context)));
      return lines;
    },
  };
}
