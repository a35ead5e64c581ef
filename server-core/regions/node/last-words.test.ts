import { expect, test } from 'vitest';
import { lastWordsOf } from './last-words';

const NONE = { inherited: {}, own: [] };
const printing = (err: string, out = '') =>
  lastWordsOf({ printed: { err: err.split('\n'), out: out.split('\n') } }, NONE, (text) => text.trim());

test.for([
  ['Error: no db\n    at main (server.js:1:1) {\n  errno: -111\n}\n\nNode.js v20.0.0', 'Error: no db'],
  ["Error: Cannot find module 'x'\nRequire stack:\n- server.js", "Error: Cannot find module 'x'"],
  ['  indented alone\n-----', 'indented alone'],
  ['(node:12) Warning: old\n(Use `node --trace-warnings ...` to show where the warning was created)', 'bye'],
] as const)('finds the meaningful line in %j', ([err, words]) => {
  expect(printing(err, 'hello\nbye')).toBe(`Its last words were: ${words}`);
});

test('gives nothing for a silent process, and cuts a long line', () => {
  expect(printing('')).toBeUndefined();
  expect(printing('x'.repeat(9000))!.length).toBeLessThan(400);
});

test('hides the values of variables, however short or encoded', () => {
  const thrown = 'pin 1 for p%40ss%20word, "a\\"b-c-d" and server-key at 127.0.0.1 in db://u:pw@host';
  const variables = { inherited: { API_KEY: 'server-key' }, own: ['1', 'p@ss word', 'a"b-c-d', ''] };
  expect(lastWordsOf({ thrown, printed: { out: [], err: [] } }, variables, String)).toBe(
    'pin [hidden] for [hidden], "[hidden]" and [hidden] at 127.0.0.1 in db://u:[hidden]@host',
  );
});
