import { describeLegacyText, Manifest, ManifestError, type Header } from './manifest';

interface LogicalLine {
  readonly number: number;
  readonly pieces: Uint8Array[];
}

const [TAB, LINE_FEED, CARRIAGE_RETURN, SPACE] = [0x09, 0x0a, 0x0d, 0x20];
const BYTE_ORDER_MARK = [0xef, 0xbb, 0xbf];
/** `name:=value` is a directive that has lost its indent, not a header. */
const HEADER = /^\s*([a-z0-9][\w-]*)[ \t]*:(?!=)\s*/i;
const MODULE_HEADER = /^(bundle|application|import|export|require|provide|fragment|web)-/i;
/** The headers that name an artifact, its code or its address, or that wire it. A guess at their text won't do. */
const DECISIVE_HEADER =
  /^((bundle|application|library)-(symbolicname|version|classpath|activator)$|(import|dynamicimport|export|require|provide|fragment|web|module)-|(main|start)-class$|class-path$)/i;

/** Takes UTF-8 bytes, not text, because Java tools fold lines in the middle of a character. */
export function parseManifest(bytes: Uint8Array): Manifest {
  const hasMark = BYTE_ORDER_MARK.every((byte, index) => bytes[index] === byte);
  const warnings = hasMark ? ["Line 1 starts with a byte-order mark, which Java's tools refuse."] : [];
  const headers: Header[] = [];
  const misplacedHeaders: Header[] = [];
  let section: 'main' | 'ended' | 'entries' = 'main';
  let last: Header | undefined;
  for (const line of unfold(bytes.subarray(hasMark ? BYTE_ORDER_MARK.length : 0))) {
    const { text, isLegacy } = decode(line);
    last = headerOf(line, text, isLegacy);
    if (isLegacy && section !== 'entries') {
      if (!last || DECISIVE_HEADER.test(last.name))
        throw new ManifestError(line.number, 'is not valid UTF-8; save the file as UTF-8.');
      warnings.push(describeLegacyText(last));
    }
    if (section === 'entries') {
      if (last && MODULE_HEADER.test(last.name)) misplacedHeaders.push(last);
    } else if (text.trim() === '') {
      if (headers.length > 0) section = 'ended';
    } else if (!last) {
      throw new ManifestError(line.number, whyNotAHeader(text, headers.at(-1)));
    } else if (section === 'main') {
      headers.push(last);
    } else if (last.name.toLowerCase() === 'name') {
      section = 'entries';
    } else {
      throw new ManifestError(
        line.number,
        `has '${last.name}' after a blank line, which ends the main headers. Remove the blank line.`,
      );
    }
  }
  if (last && section === 'main')
    warnings.push(`Line ${last.line} has no line break after it, so Java's tools would drop '${last.name}'.`);
  return new Manifest(headers, misplacedHeaders, warnings);
}

function whyNotAHeader(text: string, previous: Header | undefined): string {
  if (text.startsWith('\u00a0')) return 'starts with a no-break space; type a plain one.';
  const fix = previous ? ` If it continues '${previous.name}', start it with one space.` : '';
  return `is neither 'Name: value' nor a continued line with a leading space.${fix}`;
}

function headerOf({ number, pieces }: LogicalLine, text: string, isLegacy: boolean): Header | undefined {
  const [start, name] = HEADER.exec(text) ?? [];
  if (start === undefined || name === undefined) return undefined;
  let offset = -start.length;
  // Counted in bytes, so after text that is not ASCII a message may name the line before the right one.
  const folds = pieces.slice(0, -1).map((piece) => (offset += piece.length));
  return {
    name,
    value: text.slice(start.length).trimEnd(),
    line: number,
    folds,
    ...(isLegacy && { isLegacy }),
  };
}

function* unfold(bytes: Uint8Array): Generator<LogicalLine> {
  let current: LogicalLine | undefined;
  let number = 0;
  for (const physical of splitLines(bytes)) {
    number += 1;
    if (current?.pieces[0]?.length && (physical[0] === SPACE || physical[0] === TAB)) {
      current.pieces.push(physical.subarray(1));
    } else {
      if (current) yield current;
      current = { number, pieces: [physical] };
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

const windows1252 = new TextDecoder('windows-1252');
const strictUtf8 = new TextDecoder('utf-8', { fatal: true });

/** Build tools on Windows write a user's name in the machine's code page. */
function decode({ pieces }: LogicalLine): { text: string; isLegacy: boolean } {
  const bytes = pieces.length === 1 ? pieces[0] : concatenate(pieces);
  try {
    return { text: strictUtf8.decode(bytes), isLegacy: false };
  } catch {
    return { text: windows1252.decode(bytes), isLegacy: true };
  }
}

function concatenate(pieces: readonly Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(pieces.reduce((length, piece) => length + piece.length, 0));
  let offset = 0;
  for (const piece of pieces) {
    whole.set(piece, offset);
    offset += piece.length;
  }
  return whole;
}
