/** Puts the end of a Node process into one line. */

const LONGEST_REASON = 300;
const HAS_WORDS = /[\p{L}\p{N}]/u;
/** Stack frames, and the notes that Node prints about itself. */
const NOISE =
  /^\s+at |^\s+\.\.\. \d+ |^Node\.js v\d|^\(node:\d+\) |^\(Use `\S+ --trace-|^Require stack:|^(Waiting for the d|D)ebugger |^For help, see: /;
/** A line that belongs to an earlier one, such as an error's property or an item of a list. */
const CONTINUATION = /^(\s|- )/;

export interface Ending {
  /** The uncaught error's first line. */
  readonly thrown?: string;
  /** The last lines of each stream. */
  readonly printed: Readonly<Record<'out' | 'err', readonly string[]>>;
}

/** The uncaught error, or else the last meaningful line, standard error first. */
export function lastWordsOf({ thrown, printed }: Ending, tidy: (text: string) => string): string | undefined {
  const line = thrown || (lastMeaningfulOf(printed.err) ?? lastMeaningfulOf(printed.out));
  if (!line) return undefined;
  const brief = shorten(tidy(line));
  return thrown ? brief : `Its last words were: ${brief}`;
}

function lastMeaningfulOf(lines: readonly string[]): string | undefined {
  const meaningful = lines.filter((line) => HAS_WORDS.test(line) && !NOISE.test(line));
  return meaningful.findLast((line) => !CONTINUATION.test(line)) ?? meaningful.at(-1);
}

/** Cuts between words, since half of a secret would not be recognised and hidden. */
function shorten(text: string): string {
  if (text.length <= LONGEST_REASON) return text;
  return `${text.slice(0, Math.max(0, text.lastIndexOf(' ', LONGEST_REASON)))}…`;
}
