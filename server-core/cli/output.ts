import { contextPathsOf, type ApplicationInfo } from '../api/application';
import type { Fetched } from '../api/fetching';
import { detailOf, explain, type Message } from '../api/message';
import { pathUrl, urlsOf } from '../api/server-state';
import { escapeControls } from '../support/text';

export function print(line: string): void {
  process.stdout.write(`${escapeControls(line)}\n`);
}

export function printJson(value: unknown): void {
  process.stdout.write(`${JSON.stringify(value)}\n`);
}

export function printProblem(problem: Message): void {
  for (const warning of problem.warnings ?? []) printProblem(warning);
  const { message, remedy } = explain(problem);
  const detail = (detailOf(problem) || undefined)?.split('\n').map((line) => `    ${line}`) ?? [];
  const lines = [`<${problem.code}> ${message}`, ...detail, ...(remedy && !problem.problems ? [remedy] : [])];
  process.stderr.write(`${lines.map(escapeControls).join('\n')}\n`);
}

export function printWarning(warning: Message): void {
  process.stderr.write(`${escapeControls(`<${warning.code}> ${explain(warning).message}`)}\n`);
}

/** Says why a deployment was a handover, and gives each of its warnings in full. */
export function printRemarks({ handover, warnings = [] }: ApplicationInfo): void {
  if (handover) printWarning(handover);
  for (const warning of warnings) printProblem(warning);
}

export function printFetched({ path, isWrapped, isNew }: Fetched): void {
  print(isNew ? `Added ${path}${isWrapped ? ', wrapped as a bundle' : ''}` : `Already there: ${path}`);
}

export function warningsAsJson({ warnings = [] }: ApplicationInfo | Message): object[] {
  return warnings.map(problemAsJson);
}

/** For --json: the problem's data, together with its message, cause and remedy. */
export function problemAsJson(problem: Message): object {
  return { ...problem, ...explain(problem) };
}

export function addressOf(application: ApplicationInfo, baseUrl: string | undefined): string {
  if (baseUrl && application.prefersHost) return urlsOf(application, baseUrl).join(' ');
  return contextPathsOf(application)
    .map((contextPath) => (baseUrl ? pathUrl(baseUrl, contextPath) : contextPath))
    .join(' ');
}

export function printTable(rows: readonly (readonly string[])[]): void {
  const cells = rows.map((row) => row.map(escapeControls));
  const widths = (cells[0] ?? []).map((_, column) =>
    cells.reduce((widest, row) => Math.max(widest, row[column]?.length ?? 0), 0),
  );
  for (const row of cells)
    print(
      row
        .map((cell, column) => cell.padEnd(widths[column] ?? 0))
        .join('  ')
        .trimEnd(),
    );
}
