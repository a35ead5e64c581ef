import type { Evidence } from '../../api/message';
import { withRelativePaths } from '../../regions/node/tidy-output';

const KEPT_LINES = 40;
/** A file, a line and a complaint, as Maven's compiler plugin, javac, Kotlin's compiler and Maven's POM reader put them. */
const PLACED_ERRORS = [
  /^\[ERROR] (?<file>\S.*?\.\w+):\[(?<line>\d+)(,\d+)?] (?<text>.*)/,
  /^\s*(?<file>\S.*?\.java):(?<line>\d+): error: (?<text>.*)/,
  /^(e:|\[ERROR]) (?<file>\S.*?\.kts?):\s?\(?(?<line>\d+)[:,] ?\d+\)?:? (?<text>.*)/,
  /^\[(ERROR|FATAL)]\s+\S+ POM (?<file>\S.*?\.xml): (?<text>.*?)\s+@ .*line (?<line>\d+)/,
];
const MAVEN_FAILURE = /^\[(?:ERROR|FATAL)]\s+(?!\[ERROR]|COMPILATION|-> )(\S.*?)(?: -> \[Help 1])?$/;
/** A line of Maven's failure that leaves the cause to a later line. */
const MAVEN_LEAD_IN = /:\s*$|dependencies for project \S+$|^dependency: /;
const GRADLE_FAILURE = '* What went wrong:';
/** The advice with which both tools end, on how to run them again. */
const EPILOGUE = /^\[ERROR] To see the full stack trace|^\* Try:/;
const LONGEST_MATCHED = 2000;

/** Reads a build's output, and keeps what says why it failed. */
export class BuildLog {
  private readonly lines: string[] = [];
  private placed?: string;
  private general?: string;
  private leadIn?: string;
  private isOver = false;

  /** `copy` is the folder that is built. Paths in it are shown from its top, since it is soon gone. */
  constructor(private readonly copy: string) {}

  /** Gives the line as it is to be shown. */
  read(printed: string): string {
    const line = withRelativePaths(printed, this.copy);
    this.isOver ||= EPILOGUE.test(line);
    if (this.isOver || /^(\[\w+])?[\s-]*$/.test(line)) return line;
    const start = line.slice(0, LONGEST_MATCHED);
    const place = PLACED_ERRORS.map((pattern) => pattern.exec(start)?.groups).find(Boolean);
    if (place) this.placed ??= `${place.file}, line ${place.line}: ${place.text}`;
    this.general ??= this.lines.at(-1) === GRADLE_FAILURE ? start : this.readMavenFailure(start);
    if (this.lines.push(line) > KEPT_LINES) this.lines.shift();
    return line;
  }

  get evidence(): Evidence {
    const first = this.lines.findIndex((line) => /^\[(ERROR|FATAL)]|: error: |^e: |^FAILURE: /.test(line));
    const reason = this.placed ?? this.general ?? this.leadIn;
    return { reason, detail: this.lines.slice(Math.max(0, first)).join('\n') };
  }

  /** Gives Maven's first complaint, once the line with its cause has come. */
  private readMavenFailure(line: string): string | undefined {
    const text = MAVEN_FAILURE.exec(line)?.[1];
    if (text === undefined) return undefined;
    if (!MAVEN_LEAD_IN.test(text)) return this.leadIn ? `${this.leadIn}: ${text}` : text;
    this.leadIn ??= text.trimEnd().replace(/ ?:$/, '');
    return undefined;
  }
}
