/** A stretch of a log file, as text and a few arrays. A million lines are too many for an object each. */
export interface Block {
  /** Rises through a file, and stays the same when the block grows. */
  readonly serial: number;
  readonly text: string;
  /** The text in lower case, with every character at the same offset. */
  readonly lowerCase: string;
  /** Where each entry starts, and then where the last one ends. */
  readonly starts: Uint32Array;
  /** For each entry, its indexes in `SEVERITIES` and in the two lists below. */
  readonly severityOf: Uint8Array;
  readonly threadOf: Uint32Array;
  readonly codeOf: Uint32Array;
  readonly threads: readonly string[];
  /** The first code is '', for an entry with none. */
  readonly codes: readonly string[];
}

export interface Line {
  readonly time: string;
  readonly thread: string;
  readonly code?: string;
  readonly logger?: string;
  readonly severity: Severity;
  /** The message with any further lines, such as a stack. */
  readonly text: string;
}

export const SEVERITIES = ['error', 'warning', 'info', 'debug'] as const;
export type Severity = (typeof SEVERITIES)[number];

/**
 * A trace line, with a code if it is the server's, or else a log line. dm Server pads its columns, has
 * threads with spaces in their names, and puts a dash after a code.
 */
const HEAD =
  /\[(\d{4}-\d\d-\d\d [\d:.]+)] {1,80}(?! )(?:([^<\n]{1,80}?) {1,80}(\S{1,300}) {1,200}([EWIDV]) (?:<(SP[A-Z]{2}\d{4}[EWI])> )?|([^<\n]{1,80}?) {1,80}<(SP[A-Z]{2}\d{4}[EWI])>:? *(?:- )?)/y;
const LATER_HEADS = new RegExp(`\\n${HEAD.source}`, 'g');
/** A line of a Java or Node stack, after its first. A program prints each on its own, so each has a head. */
const STACK_LINE = /[ \t]+(?:at |\.\.\. \d+ (?:more|common|lines)|Suppressed: |Caused by: )|Caused by: /y;
const ACCESS_STATUS = /" ([45])\d\d /;

export function parseBlock(text: string, serial: number): Block {
  const [starts, severityOf, threadOf, codeOf] = [[], [], [], []] as [number[], number[], number[], number[]];
  const [threads, codes] = [new Map([['', 0]]), new Map([['', 0]])];
  const intern = (names: Map<string, number>, name = ''): number =>
    names.get(name) ?? names.set(name, names.size).size - 1;
  let previous: RegExpExecArray | null = null;
  for (let start = 0; start < text.length; start = text.indexOf('\n', start) + 1 || text.length) {
    HEAD.lastIndex = start;
    const head = HEAD.exec(text);
    if (!head && previous) continue;
    STACK_LINE.lastIndex = start + (head?.[0].length ?? 0);
    const hasSameSource = head?.[2] === previous?.[2] && head?.[3] === previous?.[3];
    if (start > 0 && hasSameSource && STACK_LINE.test(text)) continue;
    previous = head;
    const code = head?.[5] ?? head?.[7];
    starts.push(start);
    severityOf.push(
      SEVERITIES.indexOf(head ? severityOfLetter(head[4] ?? code?.at(-1)) : severityOfPlain(text, start)),
    );
    threadOf.push(intern(threads, head?.[2] ?? head?.[6]));
    codeOf.push(intern(codes, code));
  }
  return {
    serial,
    text,
    lowerCase: foldCase(text),
    starts: Uint32Array.from([...starts, text.length]),
    severityOf: Uint8Array.from(severityOf),
    threadOf: Uint32Array.from(threadOf),
    codeOf: Uint32Array.from(codeOf),
    threads: [...threads.keys()],
    codes: [...codes.keys()],
  };
}

export function lineAt({ text, starts, severityOf }: Block, entry: number): Line {
  const whole = text.slice(starts[entry], starts[entry + 1]).trimEnd();
  HEAD.lastIndex = 0;
  const [head = '', time = '', thread, logger, , code, logThread = '', logCode] =
    HEAD.exec(`${whole} `) ?? [];
  const severity = SEVERITIES[severityOf[entry] ?? 0] ?? 'info';
  return {
    time,
    thread: thread ?? logThread,
    logger,
    code: code ?? logCode,
    severity,
    text: whole.slice(head.length).replace(LATER_HEADS, '\n'),
  };
}

/** True if the text starts in the middle of an entry or a stack. */
export function continuesEntry(text: string): boolean {
  HEAD.lastIndex = 0;
  STACK_LINE.lastIndex = HEAD.exec(text)?.[0].length ?? 0;
  return text.startsWith('\t') || STACK_LINE.test(text);
}

/** An application's name as the logs write it, where spaces separate the columns. */
export function threadNameOf(application: string): string {
  return application.replace(/\s/g, '_');
}

/** İ is the one letter that grows in lower case. */
export function foldCase(text: string): string {
  return text.replaceAll('İ', 'i').toLowerCase();
}

function severityOfLetter(letter: string | undefined): Severity {
  return letter === 'E' ? 'error' : letter === 'W' ? 'warning' : letter === 'I' ? 'info' : 'debug';
}

/** An access log's line goes by its status. */
function severityOfPlain(text: string, start: number): Severity {
  const status = ACCESS_STATUS.exec(text.slice(start, text.indexOf('\n', start) + 1 || undefined))?.[1];
  return status === '5' ? 'error' : status === '4' ? 'warning' : 'info';
}
