import type { ApplicationInfo } from '../api/application';
import { explain, type Message } from '../api/message';
import { pathUrl } from '../api/server-state';
import { escapeControls } from '../support/text';

export function print(line: string): void {
  process.stdout.write(`${escapeControls(line)}\n`);
}

export function printJson(value: unknown): void {
  process.stdout.write(`${JSON.stringify(value)}\n`);
}

export function printProblem(problem: Message): void {
  const { message, remedy } = explain(problem);
  const detail = problem.detail ? problem.detail.split('\n').map((line) => `    ${line}`) : [];
  const lines = [`<${problem.code}> ${message}`, ...detail, ...(remedy ? [remedy] : [])];
  process.stderr.write(`${lines.map(escapeControls).join('\n')}\n`);
}

/** For --json: the data, with its words beside it. */
export function problemAsJson(problem: Message): object {
  return { ...problem, ...explain(problem) };
}

export function addressOf({ contextPath }: ApplicationInfo, baseUrl: string | undefined): string | undefined {
  return contextPath && baseUrl ? pathUrl(baseUrl, contextPath) : contextPath;
}

export function printTable(rows: readonly (readonly string[])[]): void {
  const cells = rows.map((row) => row.map(escapeControls));
  const widthOf = (column: number): number => Math.max(...cells.map((row) => row[column]?.length ?? 0));
  for (const row of cells)
    print(
      row
        .map((cell, column) => cell.padEnd(widthOf(column)))
        .join('  ')
        .trimEnd(),
    );
}
