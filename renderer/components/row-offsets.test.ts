import fc from 'fast-check';
import { expect, test } from 'vitest';
import { RowOffsets } from './row-offsets';

test('every pixel of a row leads back to that row', () => {
  const heights = fc.array(fc.oneof(fc.constant(20), fc.integer({ min: 21, max: 500 })), { maxLength: 30 });
  fc.assert(
    fc.property(heights, (all) => {
      const offsets = new RowOffsets(20).with(new Map(all.entries()), 100);
      let top = 0;
      for (const [row, height] of all.entries()) {
        expect([offsets.topOf(row), offsets.indexAt(top), offsets.indexAt(top + height - 1)]).toEqual([
          top,
          row,
          row,
        ]);
        top += height;
      }
    }),
    { seed: 1 },
  );
});

test('stays the same object until a height changes, and forgets rows far away', () => {
  const offsets = new RowOffsets(20).with(new Map([[1, 60]]), 10);
  expect(
    offsets.with(
      new Map([
        [1, 60],
        [2, 20],
      ]),
      10,
    ),
  ).toBe(offsets);
  expect([...offsets.with(new Map([[50, 40]]), 10).measured]).toEqual([[50, 40]]);
});
