import fs, { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import path from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { DurableFile } from '../../server-core/deployer/storage/durable-file';
import { makeCachedFolder } from '../../server-core/support/cached-folder';
import { actAs } from '../support/platform';
import { scratch } from '../support/scratch';

/** Fails the next renames as Windows does while a virus scanner has the file open. */
function lockFor(renames: number) {
  const error = Object.assign(new Error('EPERM: operation not permitted, rename'), { code: 'EPERM' });
  const [withPromise, withCallback] = [vi.spyOn(fs.promises, 'rename'), vi.spyOn(fs, 'rename')];
  for (let count = 0; count < renames; count++) {
    withPromise.mockRejectedValueOnce(error);
    withCallback.mockImplementationOnce((_from, _to, done) => done(error));
  }
  syncBuiltinESMExports();
  onTestFinished(() => {
    vi.restoreAllMocks();
    syncBuiltinESMExports();
  });
}

const fill = async (draft: string) => writeFileSync(path.join(draft, 'host.jar'), '');

test('the journal is written although it is locked for a moment', async () => {
  actAs({ locksOpenFiles: true });
  const file = path.join(scratch(), 'journal.json');
  lockFor(3);
  await new DurableFile(file).replace('kept');
  expect(readFileSync(file, 'utf8')).toBe('kept');
});

test('a cached folder appears although it is locked for a moment', async () => {
  actAs({ locksOpenFiles: true });
  const folder = path.join(scratch(), 'runtime');
  lockFor(3);
  await makeCachedFolder(folder, fill);
  expect(readdirSync(folder)).toEqual(['host.jar']);
});

test.for([
  ['a lock that lasts', true, 100],
  ['a refusal on a system that has no such locks', false, 1],
] as const)('%s is an error', async ([, locksOpenFiles, renames]) => {
  actAs({ locksOpenFiles });
  lockFor(renames);
  await expect(makeCachedFolder(path.join(scratch(), 'runtime'), fill)).rejects.toThrow('EPERM');
});
