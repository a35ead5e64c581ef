import fc from 'fast-check';
import { expect, test } from 'vitest';
import { referencesOf } from './constant-pool';

const text = (value: string) => [1, 0, value.length, ...Buffer.from(value)];
/** A long takes two numbers, so the constants after it are 3 to 8. */
const CLASS_FILE = Buffer.from(
  [
    [0xca, 0xfe, 0xba, 0xbe, 0, 0, 0, 61, 0, 9],
    [5, 0, 0, 0, 0, 0, 0, 0, 1],
    [11, 0, 4, 0, 5],
    [7, 0, 6],
    [12, 0, 7, 0, 8],
    ...['java/util/List', 'size', '()I'].map(text),
  ].flat(),
);

test('classes and methods are read from the constant pool', () => {
  expect(referencesOf(CLASS_FILE)).toEqual(['java/util/List.size()I', 'java/util/List']);
});

test('a damaged class file is no error', () => {
  const place = fc.nat(CLASS_FILE.length - 1);
  fc.assert(
    fc.property(place, place, fc.nat(255), (end, at, byte) => {
      const damaged = Buffer.from(CLASS_FILE).fill(byte, at, at + 1);
      for (const bytes of [damaged, damaged.subarray(0, end)])
        expect(referencesOf(bytes).length).toBeLessThan(8);
    }),
    { seed: 1, numRuns: 500 },
  );
});
