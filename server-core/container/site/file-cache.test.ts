import { mkdirSync, renameSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { afterEach, expect, test, vi } from 'vitest';
import { scratch } from '../../../e2e/support/scratch';
import { FileCache, SETTLE_MS } from './file-cache';

afterEach(() => void vi.useRealTimers());

async function cacheOf(content: string, { ageMs = 2 * SETTLE_MS } = {}) {
  const folder = path.join(scratch(), 'site');
  const file = path.join(folder, 'page.html');
  mkdirSync(folder);
  writeFileSync(file, content);
  utimesSync(file, 1000, 1000);
  utimesSync(folder, 1000, 1000);
  vi.useFakeTimers({ now: Date.now() + ageMs, toFake: ['Date'] });
  const cache = new FileCache<number>();
  await cache.add('/', file, folder, ({ size }) => size);
  return { cache, folder, file };
}

test('a small file is kept, with what was made from its metadata', async () => {
  const { cache } = await cacheOf('tea');
  expect(cache.get('/')).toMatchObject({ body: Buffer.from('tea'), details: 3 });
});

test('a big file is not kept, nor one so new that it could change and keep its times', async () => {
  expect((await cacheOf('tea', { ageMs: 0 })).cache.get('/')).toBeUndefined();
  expect((await cacheOf('tea '.repeat(100_000))).cache.get('/')).toBeUndefined();
});

type Site = Awaited<ReturnType<typeof cacheOf>>;

test.for<[string, (site: Site) => void]>([
  ['is rewritten', ({ file }) => writeFileSync(file, 'pot')],
  [
    'is rewritten and given its old time',
    ({ file }) => {
      const { ctimeMs } = statSync(file);
      writeFileSync(file, 'pot');
      do utimesSync(file, 1000, 1000);
      while (statSync(file).ctimeMs === ctimeMs);
    },
  ],
  ['is deleted', ({ file }) => rmSync(file)],
  [
    'gets a neighbour, which may be a better welcome file',
    ({ folder }) => writeFileSync(path.join(folder, 'a'), ''),
  ],
  ['has moved with its folder', ({ folder }) => renameSync(folder, `${folder}-before`)],
])('a file is forgotten once it %s', async ([, change]) => {
  const site = await cacheOf('tea');
  expect(site.cache.get('/')).toBeDefined();
  change(site);
  await setImmediate();
  expect(site.cache.get('/')).toBeUndefined();
});
