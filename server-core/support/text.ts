import { isUtf8 } from 'node:buffer';
import { readFileSync } from 'node:fs';
import { readFile, stat } from 'node:fs/promises';
import { SMALL_BYTES } from './files';

const DEFAULT_TEXT_LIMIT = 8 * 2 ** 20;
const UTF_32_MARKS = ['fffe0000', '0000feff'];
const CONTROL_Z = 0x1a;

/** A file that is there but can't be taken as text. */
export class TextError extends Error {}

export interface Position {
  readonly line: number;
  readonly column: number;
}

export function positionAt(text: string, offset: number): Position {
  const lines = text.slice(0, offset).split('\n');
  return { line: lines.length, column: (lines.at(-1)?.length ?? 0) + 1 };
}

export async function readBytes(file: string, limit = DEFAULT_TEXT_LIMIT): Promise<Buffer> {
  const stats = await stat(file);
  checkSize(stats.size, limit);
  // `readFile` makes four trips to the thread pool, which is most of what a small file costs.
  return stats.isFile() && stats.size < SMALL_BYTES ? readFileSync(file) : readFile(file);
}

export function checkSize(size: number, limit: number): void {
  if (size > limit) throw new TextError(`It has ${size} bytes, and the limit is ${limit}.`);
}

/** The one way to read a file that a person wrote. Line ends become `\n`. */
export async function readText(file: string): Promise<string> {
  return decodeText(await readBytes(file));
}

/** `legacyEncoding` is for a format that says what a file is if it is not Unicode. */
export function decodeText(saved: Buffer, legacyEncoding?: 'latin1'): string {
  const bytes = withoutEndMark(saved);
  if (UTF_32_MARKS.includes(bytes.toString('hex', 0, 4)))
    throw new TextError('It is in UTF-32; save the file as UTF-8.');
  const encoding = wideEncodingOf(bytes) ?? declaredXmlEncodingOf(bytes) ?? 'utf-8';
  try {
    return tidied(new TextDecoder(encoding, { fatal: true }).decode(bytes));
  } catch (error) {
    if (error instanceof RangeError) throw new TextError(`Its encoding '${encoding}' is unknown.`);
    if (legacyEncoding && encoding === 'utf-8') return tidied(bytes.toString(legacyEncoding));
    // A legacy code page can't be told from another, and a guess would corrupt names silently.
    const line = lineOfDamage(new TextDecoder(encoding).decode(bytes));
    throw new TextError(`Line ${line} is not valid ${encoding.toUpperCase()}; save the file as UTF-8.`);
  }
}

/**
 * Converts UTF-16 to UTF-8, for a format that must be read as bytes. Other bytes are left for the format's
 * own parser to check.
 */
export function asUtf8(saved: Buffer): Buffer {
  const isWide = wideEncodingOf(saved) ?? UTF_32_MARKS.includes(saved.toString('hex', 0, 4));
  return isWide ? Buffer.from(decodeText(saved)) : withoutEndMark(saved);
}

/**
 * Normalises line ends and strips byte-order marks. A tool that doesn't know of them may have added a second.
 */
function tidied(text: string): string {
  return text.replace(/^\uFEFF+/, '').replace(/\r\n?/g, '\n');
}

/** Windows' `copy` ends a file that it has joined with Ctrl+Z. */
function withoutEndMark(bytes: Buffer): Buffer {
  const endsInACharacter = wideEncodingOf(bytes) && bytes.length % 2 === 0;
  return bytes.at(-1) === CONTROL_Z && !endsInACharacter ? bytes.subarray(0, -1) : bytes;
}

/** Detects UTF-16 by its byte-order mark, or by the zero byte beside an ASCII first character. */
export function wideEncodingOf([first, second]: Buffer): 'utf-16le' | 'utf-16be' | undefined {
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second)) return 'utf-16be';
  return undefined;
}

function declaredXmlEncodingOf(bytes: Buffer): string | undefined {
  const declared = /^<\?xml[^>]*encoding\s*=\s*["']([\w.-]+)/.exec(bytes.toString('latin1', 0, 200))?.[1];
  // Bytes that spell the declaration in ASCII are not UTF-16, whatever it claims.
  return declared && /^utf-?16/i.test(declared) ? undefined : declared;
}

/**
 * A hint to append to an error message if `text` has a curly quote or a special space, as pasted from a word
 * processor or a web page.
 */
export function hintOnLookalike(text: string): string {
  if (/[“”„‘’]/.test(text)) return ' It has a curly quote; type a straight one.';
  return /[\u00a0\u200b\u202f]/.test(text) ? ' It has a special space; type a plain one.' : '';
}

/** The first line that is not UTF-8, if there is one and the file is not UTF-16. */
export function lineOfLegacyText(bytes: Buffer): number | undefined {
  if (isUtf8(bytes) || wideEncodingOf(bytes)) return undefined;
  return lineOfDamage(bytes.toString());
}

function lineOfDamage(lossy: string): number {
  const text = tidied(lossy);
  return positionAt(text, text.indexOf('\uFFFD')).line;
}

/** Keeps users' text on its own line of a log or terminal, with no escape sequences. */
export function escapeControls(text: string): string {
  return text.replace(/[\p{Cc}\u2028\u2029]/gu, (character) => {
    if (character === '\t') return character;
    return character === '\n' ? '\\n' : `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  });
}
