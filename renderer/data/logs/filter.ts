import { foldCase, SEVERITIES, threadNameOf, type Block, type Severity } from './block';

/** An empty part admits everything. */
export interface LogFilter {
  /** The mildest severity that passes. */
  readonly severity: Severity;
  /** The subsystem's two letters in a log code, such as `DE`. */
  readonly subsystem: string;
  readonly application: string;
  readonly code: string;
  /** Each word must occur, in any letter case. */
  readonly text: string;
}

export const NO_FILTER: LogFilter = { severity: 'debug', subsystem: '', application: '', code: '', text: '' };

/** The entries of a block that pass. */
export function matchesIn(block: Block, filter: LogFilter): Uint32Array {
  const { lowerCase, starts, severityOf } = block;
  const passesColumns = columnTest(block, filter);
  // The longest word is likely the rarest, and the search skips from one occurrence of it to the next.
  const [lead, ...others] = foldCase(filter.text)
    .split(/\s+/)
    .filter(Boolean)
    .sort((one, other) => other.length - one.length);
  const nextPositions = others.map(() => -1);
  const matches = new Uint32Array(severityOf.length);
  let count = 0;
  for (let entry = 0; entry < severityOf.length; entry++) {
    if (lead !== undefined) {
      const position = lowerCase.indexOf(lead, starts[entry]);
      if (position < 0) break;
      while ((starts[entry + 1] ?? Infinity) <= position) entry++;
    }
    if (!passesColumns(entry)) continue;
    const [start = 0, end = 0] = [starts[entry], starts[entry + 1]];
    const hasOthers = others.every((word, index) => {
      if ((nextPositions[index] ?? 0) < start) nextPositions[index] = lowerCase.indexOf(word, start) >>> 0;
      return (nextPositions[index] ?? 0) < end;
    });
    if (hasOthers) matches[count++] = entry;
  }
  return matches.subarray(0, count);
}

/** An application's lines are those that it wrote, and those of the server's that name it. */
function columnTest(
  block: Block,
  { severity, subsystem, code, application }: LogFilter,
): (entry: number) => boolean {
  const { text, starts, severityOf, threadOf, codeOf } = block;
  const mildest = SEVERITIES.indexOf(severity);
  const isCodeWanted = block.codes.map((each) => each.startsWith(code) && each.startsWith(subsystem, 2));
  const thread = block.threads.indexOf(threadNameOf(application));
  const quoted = `'${application}'`;
  const concerns = (entry: number): boolean =>
    codeOf[entry] === 0
      ? threadOf[entry] === thread
      : text.slice(starts[entry], starts[entry + 1]).includes(quoted);
  return (entry) =>
    (severityOf[entry] ?? 0) <= mildest &&
    isCodeWanted[codeOf[entry] ?? 0] === true &&
    (application === '' || concerns(entry));
}
