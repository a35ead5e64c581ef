import { expect, test } from 'vitest';
import { continuesEntry, lineAt, parseBlock } from './block';
import { spansOf } from './colours';

const printed = (application: string, text: string) =>
  `[2026-03-08 17:00:01.250] ${application} System.err E ${text}\n`;
const entriesOf = (text: string) => {
  const block = parseBlock(text, 1);
  return [...block.severityOf.keys()].map((entry) => lineAt(block, entry).text);
};
const STACK = ['java.io.IOException: no', '\tat a.B.c(B.java:1)', 'Caused by: a.Fault', '\t... 3 more'];

test("a stack that was printed line by line is one entry, and takes in no other application's line", () => {
  const text =
    STACK.map((line) => printed('shop', line)).join('') +
    printed('bar', '    at x.js:1') +
    printed('bar', 'at last');
  expect(entriesOf(text)).toEqual([STACK.join('\n'), '    at x.js:1', 'at last']);
  expect([STACK[1]!, 'at last'].map((line) => continuesEntry(printed('shop', line)))).toEqual([true, false]);
});

test("so is a stack in another program's log", () => {
  expect(entriesOf(['INFO Started', ...STACK, 'INFO Stopped'].join('\n'))).toEqual([
    'INFO Started',
    STACK.join('\n'),
    'INFO Stopped',
  ]);
});

test.each([
  ['\x1b[31mx\x1b[0m', 'red'],
  ['\\u001b[0;32mx\\u001b[m', 'green'],
  ['\x1b[93mx', 'yellow'],
  ['\x1b[38;5;21mx', 'blue'],
  ['\x1b[38;2;200;0;200mx', 'magenta'],
  ['\x1b[97;46mx', 'cyan'],
  ['\x1b[2mx', 'grey'],
  ['\x1b[90mx', 'grey'],
  ['\x1b[37mx', undefined],
  ['\x1b[2K\x1b[1Ax', undefined],
])('%j is drawn in %s', (text, ink) => {
  expect(spansOf(text).map((span) => [span.text, span.ink])).toEqual([['x', ink]]);
});
