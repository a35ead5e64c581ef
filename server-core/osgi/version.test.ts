import fc from 'fast-check';
import { expect, test } from 'vitest';
import { shortVersion } from './version';
import { VersionRange } from './version-range';
import { lenientVersionReader, readVersionQuietly as read } from './version-reader';

const range = (text: string) => VersionRange.parse(text, read);

test.for([
  ['2.1.0', '2.1'],
  ['3.0.0', '3'],
  ['0.0.0', '0'],
  ['10.0.10', '10.0.10'],
  ['1.0.0.beta', '1.0.0.beta'],
  ['1.0.0.0', '1.0.0.0'],
])('%s is %s for short', ([version, short]) => expect(shortVersion(version!)).toBe(short));

test('numbers order as numbers, and a qualifier comes after none, by its characters', () => {
  const ordered = ['1.0.0', '1.0.0.10', '1.0.0.9', '1.0.0.SNAPSHOT', '1.0.0.a', '1.9.0', '1.10.0', '2.0.0'];
  const sorted = ordered
    .toReversed()
    .map(read)
    .sort((one, other) => one.compare(other));
  expect(sorted.map(String)).toEqual(ordered);
});

test.for([
  ['4.0.4-SNAPSHOT.v2024', '4.0.4.SNAPSHOT_v2024'],
  ['8.1.SNAPSHOT', '8.1.0.SNAPSHOT'],
  ['1.2-SNAPSHOT', '1.2.0.SNAPSHOT'],
] as const)("Maven's %s is taken as %s, with a warning", ([written, taken]) => {
  const warnings: string[] = [];
  expect(String(lenientVersionReader((warning) => warnings.push(warning))(written))).toBe(taken);
  expect(warnings).toEqual([expect.stringContaining(taken)]);
});

test.for([
  ['${project.version}', 'placeholder that the build did not fill in'],
  ['^1.2.0', "npm's way"],
  ['1.2.x', "npm's way"],
  ['one', 'not a version'],
  ['[1,2', 'both brackets'],
  ['[1,)', 'both ends'],
] as const)('the range %s is refused with the cause', ([written, cause]) => {
  expect(() => range(written)).toThrow(cause);
});

test.for([
  ['1.5', '1.5 2 3'],
  ['[1,2)', '1 1.5'],
  ['(1, 2]', '1.5 2'],
  ['[2,2]', '2'],
  ['[2,1]', ''],
] as const)('the range %s holds "%s"', ([written, held]) => {
  const versions = ['1', '1.5', '2', '3'].filter((version) => range(written).includes(read(version)));
  expect(versions.join(' ')).toBe(held);
});

test('an intersection holds what both ranges do', () => {
  const end = fc.integer({ min: 0, max: 4 });
  const interval = fc.tuple(fc.constantFrom('[', '('), end, fc.constant(','), end, fc.constantFrom(']', ')'));
  const ranges = fc
    .oneof(
      end.map(String),
      interval.map((parts) => parts.join('')),
    )
    .map(range);
  const property = fc.property(ranges, ranges, end, fc.constantFrom(0, 5), (one, other, major, minor) => {
    const version = read(`${major}.${minor}`);
    expect(one.intersect(other).includes(version)).toBe(one.includes(version) && other.includes(version));
  });
  fc.assert(property, { seed: 1, numRuns: 1000 });
});
