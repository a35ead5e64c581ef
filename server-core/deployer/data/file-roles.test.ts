import { expect, test } from 'vitest';
import { isNeverData } from './file-roles';

test('what Next.js renders is no data, and what its standalone server writes beside itself is', () => {
  const entries = [
    '.next/server',
    '.next/standalone/.next/cache',
    '.next/standalone',
    '.next/standalone/uploads',
  ];
  expect(entries.map(isNeverData)).toEqual([true, true, false, false]);
});
