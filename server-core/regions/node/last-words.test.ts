import { expect, test } from 'vitest';
import { lastWordsOf } from './last-words';

const printing = (err: string, out = '') =>
  lastWordsOf({ printed: { err: err.split('\n'), out: out.split('\n') } }, (text) => text.trim());

test.for([
  ['Error: no db\n    at main (server.js:1:1) {\n  errno: -111\n}\n\nNode.js v20.0.0', 'Error: no db'],
  ["Error: Cannot find module 'x'\nRequire stack:\n- server.js", "Error: Cannot find module 'x'"],
  ['  indented alone\n-----', 'indented alone'],
  ['(node:12) Warning: old\n(Use `node --trace-warnings ...` to show where the warning was created)', 'bye'],
] as const)('finds the meaningful line in %j', ([err, words]) => {
  expect(printing(err, 'hello\nbye')).toBe(`Its last words were: ${words}`);
});

test('gives nothing for a silent process, and cuts a long line between words', () => {
  expect(printing('')).toBeUndefined();
  expect(printing(`no key ${'x'.repeat(9000)}`)).toBe('Its last words were: no key…');
});
