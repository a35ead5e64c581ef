import { expect, test } from 'vitest';
import { convert } from './values';

test('text becomes a number, and a long run of digits that is none is refused at once', () => {
  expect(['1', '-1.', '1.5e2', '.5'].map((text) => convert(text, 'number')?.value)).toEqual([
    1, -1, 150, 0.5,
  ]);
  const start = performance.now();
  expect(convert(`${'1'.repeat(100_000)}x`, 'number')).toBeUndefined();
  expect(performance.now() - start).toBeLessThan(1000);
});
