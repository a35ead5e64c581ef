import { expect, test } from 'vitest';
import { formatDuration } from './numbers';

test.each([
  [0, '0 ms'],
  [999, '999 ms'],
  [2000, '2 s'],
  [60_000, '1 min'],
  [125_900, '2 min 5 s'],
  [7_500_000, '2 h 5 min'],
  [90_000_000, '1 d 1 h'],
])('%d ms reads %s', (milliseconds, text) => expect(formatDuration(milliseconds)).toBe(text));
