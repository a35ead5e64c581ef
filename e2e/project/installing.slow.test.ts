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

const manual = readFileSync(path.join(projectRoot, 'docs/getting-started.md'), 'utf8');

async function run(command: string, args: string[], cwd: string, env?: NodeJS.ProcessEnv) {
  const { status, stdout, stderr } = await startProgram(command, args, { cwd, env }).ended;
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

const ownNpm = async () => process.env;

/** An environment whose `npm` is 12, with a Node that it runs on. */
async function npm12() {
  // Node's package gets its binary by an install script, which npm 12 runs only if it is allowed to.
  const folder = folderNamed('npm-12', { 'package.json': JSON.stringify({ allowScripts: { node: true } }) });
  await run('npm', ['install', 'node@24', 'npm@12'], folder);
  const env = {
    ...process.env,
    PATH: [path.join(folder, 'node_modules/.bin'), process.env.PATH].join(path.delimiter),
  };
  expect(await run('npm', ['--version'], folder, env)).toMatch(/^12\./);
  return env;
}

describe.skipIf(process.platform === 'win32' || lacksProgram('git') || lacksJdk())('installed from', () => {
  test.for([
    ['npm pack', tarball, /npm (install [^`]*)dm-studio-\S+\.tgz/, ownNpm],
    ['a git URL', gitUrl, /npm (install [^`]*)git\+/, ownNpm],
    ['a git URL by npm 12', gitUrl, /npm (install [^`]*)git\+/, npm12],
  ] as const)(
    '%s, it serves /admin, a Node app and a JSP',
    { timeout: 300_000 },
    async ([, source, inManual, npmEnvironment]) => {
      const project = scratch();
      const words = inManual.exec(manual)![1]!.trim().split(' ');
      await run('npm', [...words, '--prefix', project, await source()], project, await npmEnvironment());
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
      const docs = path.join(project, 'lib/node_modules/dm-studio/docs');
      expect(readFileSync(path.join(docs, 'getting-started.md'), 'utf8')).toBe(manual);
    },
  );
});
