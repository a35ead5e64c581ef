import { expect, test } from 'vitest';
import { hideVariables } from './public-text';

test('hides the values of variables, however short or encoded', () => {
  const text = 'pin 1 for p%40ss%20word, "a\\"b-c-d" and server-key at 127.0.0.1 in db://u:pw@host';
  const variables = { inherited: { API_KEY: 'server-key' }, own: ['1', 'p@ss word', 'a"b-c-d', ''] };
  expect(hideVariables(text, variables)).toBe(
    'pin [hidden] for [hidden], "[hidden]" and [hidden] at 127.0.0.1 in db://u:[hidden]@host',
  );
});
