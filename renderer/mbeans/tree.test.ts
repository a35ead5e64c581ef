import { expect, test } from 'vitest';
import { rowsOf, treeOf } from './tree';

const roots = treeOf([
  'app:name=b10,type=Web',
  'app:type=Web,name=b9',
  'app:type=Web',
  'other:name="a,b:\\"c"',
]);
const outline = (filter: string, isOpen = true) =>
  rowsOf(roots, filter, () => isOpen).map(({ depth, label }) => ' '.repeat(depth) + label);

test('groups by domain and type, sorts numbers as numbers, and keeps a bean apart from a folder of its name', () => {
  expect(outline('')).toEqual(['app', ' Web', '  b9', '  b10', ' Web', 'other', ' a,b:"c']);
  expect(outline('', false)).toEqual(['app', 'other']);
});

test('a filter keeps the folders above each match', () => {
  expect(outline('WEB b9')).toEqual(['app', ' Web', '  b9']);
});
