import { readFile, stat } from 'node:fs/promises';

const DEFAULT_TEXT_LIMIT = 8 * 2 ** 20;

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
  checkSize((await stat(file)).size, limit);
  return readFile(file);
}

export function checkSize(size: number, limit: number): void {
  if (size > limit) throw new TextError(`It has ${size} bytes, and the limit is ${limit}.`);
}

/** The one way to read a file that a person wrote. Line ends become `\n`. */
export async function readText(file: string, limit?: number): Promise<string> {
  return decodeText(await readBytes(file, limit));
}

export function decodeText(bytes: Buffer): string {
  const encoding = wideEncodingOf(bytes) ?? declaredXmlEncodingOf(bytes) ?? 'utf-8';
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes).replace(/\r\n?/g, '\n');
  } catch (error) {
    if (error instanceof RangeError) throw new TextError(`Its encoding '${encoding}' is unknown.`);
    // A legacy code page can't be told from another, and a guess would corrupt names silently.
    const lossy = new TextDecoder(encoding).decode(bytes).replace(/\r\n?/g, '\n');
    const { line } = positionAt(lossy, lossy.indexOf('\uFFFD'));
    throw new TextError(`Line ${line} is not valid ${encoding.toUpperCase()}; save the file as UTF-8.`);
  }
}

/** By its byte-order mark, or by the zero byte beside an ASCII first character. */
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

/** Keeps users' text on its own line of a log or terminal, with no escape sequences. */
export function escapeControls(text: string): string {
  return text.replace(/[\p{Cc}\u2028\u2029]/gu, (character) => {
    if (character === '\t') return character;
    return character === '\n' ? '\\n' : `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  });
}
