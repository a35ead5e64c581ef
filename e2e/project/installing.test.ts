import { cpSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { answering } from '../support/apps';
import { projectRoot } from '../support/files';
import { makeHome } from '../support/home';
import { adminLogin, ask } from '../support/http';
import { portOnceOpen, startProgram } from '../support/programs';
import { folderNamed, scratch } from '../support/scratch';
import { startForTest } from '../support/spawned-server';

test('the files that package.json ships serve /admin and a Node app, with no checkout and no node_modules', async () => {
  const { files, bin } = JSON.parse(readFileSync(path.join(projectRoot, 'package.json'), 'utf8'));
  const [installed, home] = [scratch(), makeHome(scratch())];
  for (const name of ['package.json', ...files])
    cpSync(path.join(projectRoot, name), path.join(installed, name), { recursive: true });
  const command = (...words: string[]) => [path.join(installed, bin['dm-studio']), ...words, '--home', home];

  const port = await portOnceOpen(startForTest(process.execPath, command('start'), { cwd: installed }));
  const shop = folderNamed('shop', answering('shop', 'open'));
  expect(await startProgram(process.execPath, command('deploy', shop)).ended).toMatchObject({ status: 0 });
  expect((await ask(port, '/shop/')).text).toBe('open');
  expect((await ask(port, '/admin/', { headers: adminLogin })).text).toContain('<script');
});
