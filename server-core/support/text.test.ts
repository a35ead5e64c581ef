import { expect, test } from 'vitest';
import { decodeText, escapeControls } from './text';

const text = 'a: "é"\nb\n';

test.for<[string, Buffer]>([
  ['UTF-8 with a mark', Buffer.from(`\uFEFF${text}`)],
  ['CRLF', Buffer.from(text.replaceAll('\n', '\r\n'))],
  ['CR', Buffer.from(text.replaceAll('\n', '\r'))],
  ['UTF-16LE', Buffer.from(`\uFEFF${text}`, 'utf16le')],
  ['UTF-16BE', Buffer.from(`\uFEFF${text}`, 'utf16le').swap16()],
  ['UTF-16 without a mark', Buffer.from(text, 'utf16le')],
])('reads %s', ([, bytes]) => expect(decodeText(bytes)).toBe(text));

test('keeps a wide character whose last byte is that of Ctrl+Z', () => {
  expect(decodeText(Buffer.from('\uFEFFaĚ', 'utf16le').swap16())).toBe('aĚ');
});

test('reads XML in the encoding that it declares', () => {
  const xml = '<?xml version="1.0" encoding="ISO-8859-1"?><a>é</a>';
  expect(decodeText(Buffer.from(xml, 'latin1'))).toBe(xml);
});

test('names the line of an undeclared code page', () => {
  expect(() => decodeText(Buffer.from('a\r\nb\r\né', 'latin1'))).toThrow('Line 3 is not valid UTF-8');
});

test('escapes what could break a line or drive a terminal', () => {
  expect(escapeControls('a\nb\r\x1b[2J\u2028\té')).toBe('a\\nb\\u000d\\u001b[2J\\u2028\té');
});
