import { isUtf8 } from 'node:buffer';
import { getProperties } from 'properties-file';
import { reasonOf } from '../../api/failure';
import { decodeText, TextError, wideEncodingOf } from '../../support/text';

const BROKEN_ESCAPE = /^(?!\s*[#!])(?:[^\\]|\\.)*?\\u(?![\da-fA-F]{4})/;

/** As Java reads one: UTF-8 if it can be, else ISO 8859-1. */
export function parseProperties(bytes: Buffer): Record<string, string> {
  const text = isUtf8(bytes) || wideEncodingOf(bytes) ? decodeText(bytes) : bytes.toString('latin1');
  try {
    return getProperties(text);
  } catch (error) {
    const line = text.split(/\r\n?|\n/).findIndex((each) => BROKEN_ESCAPE.test(each)) + 1;
    throw new TextError(
      line > 0
        ? `Line ${line} has '\\u' without four hex digits. Write a backslash as two.`
        : `${reasonOf(error)}.`,
    );
  }
}
