import { lstatSync, readFileSync } from 'node:fs';
import fs from 'node:fs/promises';
import { syncBuiltinESMExports } from 'node:module';
import path from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { tarballOf } from '../../../e2e/support/files';
import { fileNamed, scratch } from '../../../e2e/support/scratch';
import { DEFAULT_LIMITS } from '../../kernel/offline';
import { unpackArchive } from './archive';

/** As on Windows, where only a junction needs no privilege. */
function refuseFileLinks() {
  const { symlink } = fs;
  fs.symlink = (target, file, type) =>
    type === 'junction'
      ? symlink(target, file, type)
      : Promise.reject(Object.assign(new Error('EPERM'), { code: 'EPERM' }));
  syncBuiltinESMExports();
  onTestFinished(() => {
    fs.symlink = symlink;
    syncBuiltinESMExports();
  });
}

test('a file is copied where a link to it is refused', async () => {
  refuseFileLinks();
  const links = Object.entries({
    '.bin/again': 'tool',
    '.bin/tool': '../tool/cli.js',
    '.bin/broken': '../absent',
  });
  const archive = tarballOf(
    { 'tool/cli.js': 'run' },
    links.map(([name, linkpath]) => ({ path: name, type: 'SymbolicLink', linkpath })),
  );
  const content = path.join(scratch(), 'content');
  await unpackArchive(fileNamed('app.tgz', archive), content, {
    location: 'app.tgz',
    limits: DEFAULT_LIMITS,
    signal: new AbortController().signal,
  });
  for (const file of ['tool', 'again'].map((name) => path.join(content, '.bin', name)))
    expect([lstatSync(file).isFile(), readFileSync(file, 'utf8')]).toEqual([true, 'run']);
});
