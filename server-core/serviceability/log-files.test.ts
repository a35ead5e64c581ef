import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { scratch } from '../../e2e/support/scratch';
import { Log } from './log';
import { writeTrace } from './log-files';

test('a burst of output reaches the trace whole and in order, even just before it closes', async () => {
  const [log, folder] = [new Log(), scratch()];
  const close = writeTrace(log, folder);
  const padding = 'x'.repeat(1000);
  const numbers = Array.from({ length: 20_000 }, (_, index) => String(index));
  for (const number of numbers) log.append({ thread: 'app', severity: 'info', text: `${padding} ${number}` });
  await close();
  expect(readFileSync(path.join(folder, 'trace.log'), 'utf8').match(/\d+$/gm)).toEqual(numbers);
});
