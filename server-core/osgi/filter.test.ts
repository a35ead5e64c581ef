import { expect, test } from 'vitest';
import { typedValue, type AttributeValue } from './attributes';
import { matchesFilter, parseFilter } from './filter';
import { readVersionQuietly } from './version-reader';

const typed = (type: string, text: string) => typedValue(type, text, readVersionQuietly);
const attributes = new Map<string, AttributeValue>([
  ['name', 'Big (Blue) *'],
  ['text', '10'],
  ['count', typed('Long', '9007199254740993')],
  ['ratio', typed('Double', '0.5')],
  ['version', typed('Version', '1.10')],
  ['sizes', typed('List<Long>', '1, 20')],
  ['words', typed('List', String.raw`a\,b,c`)],
]);

test.for([
  [String.raw`(name=Big \(Blue\) \*)`, true],
  ['(name=Big*Blue*)', true],
  ['(name=big*)', false],
  ['(text=10*10)', false],
  [String.raw`(name~=big\(blue\)\*)`, true],
  ['(text>=9)', false],
  ['(count>=9)', true],
  ['(count=9007199254740992)', false],
  ['(count<=many)', false],
  ['(ratio=5e-1)', true],
  ['(version>=1.9)', true],
  ['(version=1.10.0)', true],
  ['(sizes=20)', true],
  ['(words=a,b)', true],
  ['(words=a)', false],
  ['(count=*)', true],
  ['(!(absent=*))', true],
  [' (& (ratio<=1) (|(absent=x)(text=10)) ) ', true],
  ['(&(ratio<=1)(absent=x))', false],
] as const)('%s is %s', ([filter, holds]) => {
  expect(matchesFilter(parseFilter(filter), (name) => attributes.get(name))).toBe(holds);
});

test.for([
  ['a=b', "'(' at character 1"],
  ['(a=b', "')' at character 5"],
  ['(a>b)', "'>=' or '<=' at character 3"],
  ['(=b)', "an attribute's name"],
  ['(a=b)(c=d)', 'to end at character 6'],
] as const)('%s is refused at the fault', ([filter, words]) => {
  expect(() => parseFilter(filter)).toThrow(words);
});

test('nesting that would overflow the stack is refused', () => {
  expect(() => parseFilter('(!'.repeat(50_000))).toThrow('less nesting');
});
