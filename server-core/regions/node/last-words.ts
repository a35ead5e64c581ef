/** Puts the end of a Node process into one line. Anyone may read that line, on the application's 503 page. */
import { HIDDEN, Secrets } from '../../serviceability/secrets';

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

export interface Variables {
  /** The server's environment, which the application has too. */
  readonly inherited: NodeJS.ProcessEnv;
  /** The values from the application's settings and its start script. */
  readonly own: readonly string[];
}

/** The uncaught error, or else the last meaningful line, standard error first. */
export function lastWordsOf(
  { thrown, printed }: Ending,
  variables: Variables,
  tidy: (text: string) => string,
): string | undefined {
  const line = thrown || (lastMeaningfulOf(printed.err) ?? lastMeaningfulOf(printed.out));
  if (!line) return undefined;
  // Hide before cutting, since half of a value would not be recognised.
  const words = hide(tidy(line), variables);
  const brief = words.length > LONGEST_REASON ? `${words.slice(0, LONGEST_REASON)}…` : words;
  return thrown ? brief : `Its last words were: ${brief}`;
}

function lastMeaningfulOf(lines: readonly string[]): string | undefined {
  const meaningful = lines.filter((line) => HAS_WORDS.test(line) && !NOISE.test(line));
  return meaningful.findLast((line) => !CONTINUATION.test(line)) ?? meaningful.at(-1);
}

function hide(text: string, { inherited, own }: Variables): string {
  const secrets = new Secrets(inherited);
  secrets.add(own.flatMap((value) => [value, JSON.stringify(value).slice(1, -1), inUrl(value)]));
  // `Secrets` skips short values. Those are hidden only where they stand alone, so that `1` leaves 127.0.0.1 whole.
  return own.filter(Boolean).reduce((rest, value) => {
    const literal = value.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
    return rest.replace(new RegExp(`(?<!\\w|\\d\\.)${literal}(?!\\w|\\.\\d)`, 'g'), HIDDEN);
  }, secrets.mask(text));
}

/** The round trip through bytes replaces lone surrogates, which `encodeURIComponent` refuses. */
function inUrl(value: string): string {
  return encodeURIComponent(Buffer.from(value).toString());
}
