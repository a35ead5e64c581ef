import { expect, test } from 'vitest';
import { formatValue } from './units';
import { columnsOf, membersOf, valueAt, valueFilter } from './value-tree';
import { simpleTypeName } from './values';

test.each([
  ['HeapMemoryUsage.used', 48 * 2 ** 20, '48 MB'],
  ['HeapMemoryUsage.max', -1, '-1'],
  ['LastGcInfo.memoryUsageAfterGc.Metaspace.committed', 2048, '2 KB'],
  ['FreeMemorySize', 2 ** 30, '1 GB'],
  ['bytesSent', 12, '12 bytes'],
  ['Uptime', 7_500_000, '2 h 5 min'],
  ['ProcessCpuTime', 2e12, '33 min 20 s'],
  ['ProcessCpuLoad', 0.25, '25%'],
  ['drainSeconds', 30, '30 s'],
  ['maxThreads', 200, '200'],
  ['UsageThresholdCount', 3000, '3000'],
  ['Pid', 123456, '123456'],
  ['Items', 2000, '2000'],
])('%s of %d reads %s', (path, value, text) => expect(formatValue(path.split('.'), value)).toBe(text));

test('a time since 1970 reads as a date', () => {
  expect(formatValue(['StartTime'], Date.UTC(2026, 5, 15))).toContain('2026');
});

test("JMX's rows of keys and values are a map, and like composites are a table", () => {
  const properties = [
    { key: 'user.name', value: 'ann' },
    { key: 'heap', value: { used: 7 } },
  ];
  expect(membersOf(properties).map(([name]) => name)).toEqual(['heap', 'user.name']);
  expect(valueAt({ properties }, ['properties', 'heap', 'used'])).toBe(7);
  expect([properties, [{ b: 1 }, { a: 2 }], [{ a: [] }], [1]].map(columnsOf)).toEqual([
    undefined,
    ['a', 'b'],
    undefined,
    undefined,
  ]);
  expect(
    ['PROP ann', 'heap used', 'heap ann'].map((text) => valueFilter(text)(['properties'], properties)),
  ).toEqual([true, true, false]);
});

test('types are written as in source', () => {
  expect(['long', '[J', 'java.lang.String', '[[Ljava.lang.String;'].map(simpleTypeName)).toEqual([
    'long',
    'long[]',
    'String',
    'String[][]',
  ]);
});
