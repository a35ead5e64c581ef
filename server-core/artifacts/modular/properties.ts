import { getProperties } from 'properties-file';
import { reasonOf } from '../../api/failure';
import { decodeText, TextError } from '../../support/text';

const BROKEN_ESCAPE = /^(?!\s*[#!])(?:[^\\]|\\.)*?\\u(?![\da-fA-F]{4})/;

export const READ_AS_LATIN_1 =
  'It is not UTF-8, so the file is read as ISO 8859-1, as Java would. Save it as UTF-8.';

/** Reads a properties file as Java does: as UTF-8 if it is valid, else as ISO 8859-1. */
export function parseProperties(bytes: Buffer): Record<string, string> {
  const text = decodeText(bytes, 'latin1');
  try {
    return getProperties(text);
  } catch (error) {
    const line = text.split('\n').findIndex((each) => BROKEN_ESCAPE.test(each)) + 1;
    throw new TextError(
      line > 0
        ? `Line ${line} has '\\u' without four hex digits. Write a backslash as two.`
        : `${reasonOf(error)}.`,
    );
  }
}

/** The keys that a later one overrides in Configuration Admin, which ignores their case. */
export function findShadowedKeys(values: Readonly<Record<string, string>>): string[] {
  const keys = Object.keys(values);
  const last = new Map(keys.map((key) => [key.toLowerCase(), key]));
  return keys.filter((key) => last.get(key.toLowerCase()) !== key);
}
