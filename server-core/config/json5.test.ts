import { expect, test } from 'vitest';
import { appendToJson5 } from './json5';

test.for([
  ['{ list: [] }', ['list'], '1', '{ list: [1] }'],
  ['{ list: [1,] }', ['list'], '2', '{ list: [1, 2,] }'],
  ['list: [\n  1 // one\n]', ['list'], '2', 'list: [\n  1, // one\n  2\n]'],
  ['list: [\n  1, // one\n]', ['list'], '2', 'list: [\n  1, // one\n  2\n]'],
  ['// mine', [], 'a: 1', 'a: 1\n// mine'],
  ['/* { */ a: { b: 1 }', ['a'], 'c: 2', '/* { */ a: { b: 1, c: 2 }'],
] as const)('appends to %j and keeps the rest', ([text, path, entry, expected]) => {
  expect(appendToJson5(text, path, entry)).toBe(expected);
});
