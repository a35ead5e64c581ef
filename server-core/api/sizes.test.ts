import { expect, test } from 'vitest';
import { formatSize } from './sizes';

test.for([
  [0, '0 bytes'],
  [1, '1 byte'],
  [1023, '1023 bytes'],
  [1536, '1.5 KB'],
  [2 ** 20 - 1, '1 MB'],
  [300.4 * 2 ** 20, '300 MB'],
  [2 ** 51, '2048 TB'],
] as const)('%d is %s', ([bytes, text]) => {
  expect(formatSize(bytes)).toBe(text);
});
