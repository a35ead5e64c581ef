import { expect, test } from 'vitest';
import { LastWords } from './last-words';

function evidenceOf(...lines: string[]) {
  const words = new LastWords();
  for (const line of lines) words.read(line);
  return words.evidence;
}

test('the reason is the root cause, which a long stack does not push out', () => {
  const frames = Array<string>(60).fill('\tat a.B.c(B.java:1)');
  const { reason, detail } = evidenceOf(
    'Exception in thread "main" java.lang.IllegalStateException: no start',
    ...frames,
    'Caused by: java.io.FileNotFoundException: shop.yml',
    ...frames,
  );
  expect(reason).toBe('java.io.FileNotFoundException: shop.yml');
  expect(detail).toContain('no start');
});

test("Spring Boot's own analysis comes before any exception", () => {
  const lines = ['Description:', '', 'Failed to configure a DataSource.', 'java.lang.Error: later'];
  expect(evidenceOf(...lines).reason).toBe('Failed to configure a DataSource.');
});

test('ordinary output gives no reason', () => {
  expect(evidenceOf('Usage: tool FILE')).toEqual({ reason: undefined, detail: 'Usage: tool FILE' });
});
