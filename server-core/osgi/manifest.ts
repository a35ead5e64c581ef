export class ManifestError extends Error {
  constructor(line: number, reason: string) {
    super(`Line ${line} ${reason}`);
  }
}

/** The main section of a JAR manifest. Header names ignore case. */
export class Manifest {
  constructor(private readonly headers: ReadonlyMap<string, string> = new Map()) {}

  /** An empty header counts as absent. */
  get(name: string): string | undefined {
    return this.headers.get(name.toLowerCase()) || undefined;
  }
}

interface LogicalLine {
  readonly number: number;
  readonly bytes: number[];
}

const [LINE_FEED, CARRIAGE_RETURN, SPACE] = [0x0a, 0x0d, 0x20];
const HEADER = /^([a-z0-9][\w-]*)[ \t]*:(.*)$/is;

/** Takes UTF-8 bytes, not text, because Java tools fold lines in the middle of a character. */
export function parseManifest(bytes: Uint8Array): Manifest {
  const headers = new Map<string, string>();
  let isPastBlankLine = false;
  for (const line of unfold(bytes)) {
    const text = decode(line).trim();
    if (text === '') {
      isPastBlankLine = headers.size > 0;
      continue;
    }
    const [, name, value] = HEADER.exec(text) ?? [];
    if (name === undefined || value === undefined) {
      throw new ManifestError(
        line.number,
        "is neither 'Name: value' nor a continued line with a leading space.",
      );
    }
    if (isPastBlankLine) {
      if (name.toLowerCase() === 'name') break;
      throw new ManifestError(line.number, `has '${name}' after a blank line, which ends the main headers.`);
    }
    headers.set(name.toLowerCase(), value.trim());
  }
  return new Manifest(headers);
}

function* unfold(bytes: Uint8Array): Generator<LogicalLine> {
  let current: LogicalLine | undefined;
  let number = 0;
  for (const physical of splitLines(bytes)) {
    number += 1;
    if (current?.bytes.length && physical[0] === SPACE) {
      for (const byte of physical.subarray(1)) current.bytes.push(byte);
    } else {
      if (current) yield current;
      current = { number, bytes: [...physical] };
    }
  }
  if (current) yield current;
}

function* splitLines(bytes: Uint8Array): Generator<Uint8Array> {
  let start = 0;
  for (let index = 0; index < bytes.length; index++) {
    if (bytes[index] !== LINE_FEED && bytes[index] !== CARRIAGE_RETURN) continue;
    yield bytes.subarray(start, index);
    if (bytes[index] === CARRIAGE_RETURN && bytes[index + 1] === LINE_FEED) index += 1;
    start = index + 1;
  }
  yield bytes.subarray(start);
}

const utf8 = new TextDecoder('utf-8', { fatal: true });

function decode({ number, bytes }: LogicalLine): string {
  try {
    return utf8.decode(Uint8Array.from(bytes));
  } catch {
    throw new ManifestError(number, 'is not valid UTF-8; save the file as UTF-8.');
  }
}
