import fs, { readdirSync, readFileSync, rmSync } from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import path from 'node:path';
import fc from 'fast-check';
import { expect, onTestFinished, test, vi } from 'vitest';
import { scratch } from '../../e2e/support/scratch';
import { RollingFile } from './rolling-file';

function rolling(maxFileBytes: number, keptFiles: number, folder = scratch()) {
  const errors: unknown[] = [];
  const file = new RollingFile(path.join(folder, 'a/t.log'), { maxFileBytes, keptFiles }, (error) =>
    errors.push(error),
  );
  const oldestFirst = () =>
    readdirSync(path.join(folder, 'a'))
      .sort((one, other) => other.localeCompare(one, 'en', { numeric: true }))
      .map((name) => readFileSync(path.join(folder, 'a', name), 'utf8'));
  return { file, errors, oldestFirst, folder };
}

function replace<Name extends 'writeFileSync' | 'renameSync'>(name: Name, stand: (typeof fs)[Name]) {
  const spy = vi.spyOn(fs, name as 'renameSync').mockImplementation(stand as never);
  const restore = () => (spy.mockRestore(), syncBuiltinESMExports());
  syncBuiltinESMExports();
  onTestFinished(restore);
  return restore;
}

test('the files hold the latest entries, whole and in order, and only one entry alone can pass the cap', () => {
  const parent = scratch();
  const entry = fc
    .string({ unit: fc.constantFrom('x', 'é', '\n\t['), maxLength: 60, size: 'max' })
    .map((text) => `[${text}\n`);
  let run = 0;
  const property = fc.property(
    fc.array(fc.array(entry, { minLength: 1 }), { minLength: 1 }),
    fc.nat(12),
    (batches, kept) => {
      const { file, oldestFirst } = rolling(100, kept, path.join(parent, String(run++)));
      for (const batch of batches) file.append(batch.join(''));
      const [files, all] = [oldestFirst(), batches.flat().join('')];
      expect(files.length).toBeLessThanOrEqual(kept + 1);
      expect(files.length <= kept ? all : all.slice(-files.join('').length)).toBe(files.join(''));
      for (const text of files)
        expect(text).toMatch(Buffer.byteLength(text) > 100 ? /^\[(?![^]*\n\[)[^]*\n$/ : /^\[[^]*\n$/);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 100 });
});

test('a full disk is reported once, leaves no half line, and the file says what is missing', () => {
  const { file, errors, oldestFirst } = rolling(1000, 1);
  file.append('[1\n');
  const free = replace('writeFileSync', (handle) => {
    fs.writeSync(handle as number, '[half');
    throw new Error('ENOSPC');
  });
  file.append('[2\n[3\n');
  file.append('[4\n');
  free();
  file.append('[5\n');
  expect([errors.length, oldestFirst()]).toEqual([1, ['[1\n\t3 entries could not be written here.\n[5\n']]);
});

test("a file that can't be renamed grows until it can", () => {
  const { file, oldestFirst } = rolling(4, 2);
  file.append('[1\n[2\n');
  const unlock = replace('renameSync', () => {
    throw new Error('EBUSY');
  });
  file.append('[3\n');
  unlock();
  file.append('[4\n');
  expect(oldestFirst()).toEqual(['[1\n', '[2\n[3\n', '[4\n']);
});

test('a file that someone deletes, folder and all, begins again', () => {
  const { file, oldestFirst, folder } = rolling(100, 1);
  file.append('[1\n');
  rmSync(folder, { recursive: true });
  file.append('[2\n');
  expect(oldestFirst()).toEqual(['[2\n']);
});
