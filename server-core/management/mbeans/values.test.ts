import { expect, test } from 'vitest';
import { convert } from './values';

test('text becomes a number, and a long run of digits that is none is refused without backtracking', () => {
  expect(['1', '-1.', '1.5e2', '.5'].map((text) => convert(text, 'number')?.value)).toEqual([
    1, -1, 150, 0.5,
  ]);
  expect(convert(`${'1'.repeat(1_000_000)}x`, 'number')).toBeUndefined();
});
