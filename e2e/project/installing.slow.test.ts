/** The command line as npm installs it, far from the checkout. */
import { existsSync, readFileSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, test } from 'vitest';
import { answering } from '../support/apps';
import { projectRoot } from '../support/files';
import { makeHome } from '../support/home';
import { adminLogin, ask } from '../support/http';
import { lacksJdk } from '../support/java';
import { lacksProgram } from '../support/machine';
import { portOnceOpen, startProgram } from '../support/programs';
import { folderNamed, scratch, zipNamed } from '../support/scratch';
import { startForTest } from '../support/spawned-server';

async function run(command: string, args: string[], cwd: string) {
  const { status, stdout, stderr } = await startProgram(command, args, { cwd }).ended;
  expect(status, stdout + stderr).toBe(0);
  return stdout;
}

/** The files as they are now, committed or not, and nothing that is built. */
async function copyOfSource() {
  const listed = await run(
    'git',
    ['ls-files', '-z', '--cached', '--others', '--exclude-standard'],
    projectRoot,
  );
  const names = listed.split('\0').filter((name) => name && existsSync(path.join(projectRoot, name)));
  return folderNamed(
    'source',
    Object.fromEntries(names.map((name) => [name, readFileSync(path.join(projectRoot, name))])),
  );
}

async function tarball() {
  // npm builds before it packs, and would do so under the feet of the other tests.
  const source = await copyOfSource();
  symlinkSync(path.join(projectRoot, 'node_modules'), path.join(source, 'node_modules'));
  return path.join(source, (await run('npm', ['pack', '--silent'], source)).trim());
}

async function gitUrl() {
  const source = await copyOfSource();
  const identity = ['-c', 'user.name=test', '-c', 'user.email=test@localhost', '-c', 'commit.gpgsign=false'];
  for (const args of [['init'], ['add', '.'], [...identity, 'commit', '-m', 'All']])
    await run('git', args, source);
  return `git+${pathToFileURL(source).href}`;
}

describe.skipIf(process.platform === 'win32' || lacksProgram('git') || lacksJdk())('installed from', () => {
  test.for([
    ['npm pack', tarball],
    ['a git URL', gitUrl],
  ] as const)('%s, it serves /admin, a Node app and a JSP', { timeout: 300_000 }, async ([, source]) => {
    const project = scratch();
    await run('npm', ['install', '--global', '--prefix', project, await source()], project);
    const [command, home] = [path.join(project, 'bin/dm-studio'), makeHome(project)];
    const port = await portOnceOpen(startForTest(command, ['start', '--home', home]));
    const artifacts = [
      folderNamed('shop', answering('shop', 'open')),
      await zipNamed('sum.war', { 'index.jsp': '<%= 6 * 7 %>' }),
    ];
    await run(command, ['deploy', ...artifacts, '--home', home], project);

    const page = await ask(port, '/admin/', { headers: adminLogin });
    const script = await ask(port, `/admin/${/src="\.\/([^"]+)"/.exec(page.text)![1]}`, {
      headers: adminLogin,
    });
    expect([script.status, (await ask(port, '/shop/')).text, (await ask(port, '/sum/')).text]).toEqual([
      200,
      'open',
      '42',
    ]);
  });
});
