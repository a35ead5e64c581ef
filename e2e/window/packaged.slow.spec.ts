/** The deb and the zip that `npm run make` builds, around the Electron that the other tests use. */
import {
  createWriteStream,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  symlinkSync,
} from 'node:fs';
import path from 'node:path';
import { pipeline } from 'node:stream/promises';
import { getCurrentFuseWire, FuseState } from '@electron/fuses';
import { _electron } from '@playwright/test';
import { openPromise } from 'yauzl';
import { ZipFile } from 'yazl';
import { fuses } from '../../electron/packaging/fuses';
import { answering, nodeApp } from '../support/apps';
import { makeTemporaryFolder, projectRoot } from '../support/files';
import { makeHome } from '../support/home';
import { ask } from '../support/http';
import { findProgram, lacksProgram } from '../support/machine';
import { portOnceOpen, startProgram } from '../support/programs';
import { run } from '../support/registry';
import { expect, sandboxSwitches, studioOn, test } from './support/studio';

const versionOf = (folder: string) =>
  JSON.parse(readFileSync(path.join(projectRoot, folder, 'package.json'), 'utf8')).version;

test.skip(Boolean(process.env.TEST_SKIP_WINDOW), process.env.TEST_SKIP_WINDOW);
test.skip(process.platform !== 'linux', 'A deb is built only on Linux');
test.skip(
  () => ['dpkg-deb', 'fakeroot', 'zip', 'java'].some(lacksProgram),
  'A program that it needs is missing',
);
test.describe.configure({ timeout: 300_000 });

let work: string;
const made = (folder: string) => {
  const parent = path.join(work, 'out/make', folder, process.arch);
  return path.join(parent, readdirSync(parent)[0]!);
};
const installed = (file: string) => path.join(work, 'system', file);

/** Forge takes Electron as the zip that it is published in. */
async function zipElectron(folder: string) {
  const [source, zip] = [path.dirname(process.env.TEST_ELECTRON!), new ZipFile()];
  for (const name of readdirSync(source, { recursive: true }) as string[])
    if (statSync(path.join(source, name)).isFile())
      zip.addFile(path.join(source, name), name, { compress: false });
  zip.end();
  const name = `electron-v${versionOf('node_modules/electron')}-linux-${process.arch}.zip`;
  await pipeline(zip.outputStream, createWriteStream(path.join(folder, name)));
}

/** A machine with a shell's basic tools and Java, but no node, no Maven and nothing cached. */
function bareEnvironment(root: string) {
  const bin = path.join(root, 'bin');
  mkdirSync(bin);
  for (const name of ['dirname', 'readlink', 'java']) symlinkSync(findProgram(name)!, path.join(bin, name));
  return {
    PATH: bin,
    HOME: root,
    DM_STUDIO_NO_LOGIN_SHELL: '1',
    DISPLAY: process.env.DISPLAY!,
    XAUTHORITY: process.env.XAUTHORITY ?? '',
  };
}

test.beforeAll(async () => {
  test.setTimeout(300_000);
  work = makeTemporaryFolder();
  await zipElectron(work);
  const env = { ...process.env, DM_STUDIO_OUT: path.join(work, 'out'), DM_STUDIO_ELECTRON_ZIPS: work };
  const { status, stdout, stderr } = await startProgram('npm', ['run', 'forge', '--', 'make'], {
    cwd: projectRoot,
    env,
  }).ended;
  expect(status, stdout + stderr).toBe(0);
  run('dpkg-deb', ['--extract', made('deb'), installed('')], work);
});

test.afterAll(() => work && rmSync(work, { recursive: true, force: true }));

test('with no node on the PATH, the app runs a dropped Node app, one that forks, and a JSP', async ({
  scratch,
}) => {
  const entry = readFileSync(installed('usr/share/applications/dm-studio.desktop'), 'utf8');
  const executablePath = installed(/^Exec=(\S+) %F$/m.exec(entry)![1]!);
  const opened = scratch.folder('opened', answering('opened', 'from the desktop'));
  const app = await _electron.launch({
    executablePath,
    args: [...sandboxSwitches, '--home', makeHome(scratch.root), opened],
    env: bareEnvironment(scratch.root),
  });
  try {
    const studio = studioOn(await app.firstWindow());
    const forking = nodeApp(
      'forking',
      `require('child_process').fork('child.js').once('message', (facts) =>
        require('http').createServer((_, response) => response.end(JSON.stringify(facts))).listen(3000));`,
    );
    const child = "process.send({ node: process.execPath, files: require('fs').readdirSync('.') })";
    await studio.drop(
      scratch.folder('forking', { ...forking, 'child.js': child }),
      await scratch.zip('sum.war', { 'index.jsp': '<%= 6 * 7 %>' }),
    );
    for (const name of ['opened', 'forking', 'sum.war'])
      await expect(studio.row(name)).toContainText('Active');
    expect((await studio.ask('/opened/')).text).toBe('from the desktop');
    expect((await studio.ask('/forking/')).json()).toEqual({
      node: executablePath,
      files: ['child.js', 'package.json', 'server.js'],
    });
    expect((await studio.ask('/sum/')).text).toBe('42');
    // The JVM's host came with the package.
    expect(existsSync(path.join(scratch.root, '.cache/dm-studio/jvm'))).toBe(false);
    expect(app.windows()).toHaveLength(1);
  } finally {
    await app.close();
  }
});

test("the command line and a home's scripts need no node either", async ({ scratch }) => {
  const [home, env] = [makeHome(scratch.root), bareEnvironment(scratch.root)];
  const command = async (...args: string[]) =>
    expect(
      await startProgram(installed('usr/bin/dm-studio'), [...args, '--home', home], { env }).ended,
    ).toMatchObject({ status: 0 });
  await command('init');
  const server = startProgram(path.join(home, 'bin/startup.sh'), [], { env });
  try {
    const port = await portOnceOpen(server);
    await command('deploy', scratch.folder('shop', answering('shop', 'open')));
    expect((await ask(port, '/shop/')).text).toBe('open');
    await command('stop');
    expect((await server.ended).status).toBe(0);
  } finally {
    await server.stop();
  }
});

test('the deb has its icon and file types, and its binary the fuses that were chosen', async () => {
  const entry = readFileSync(installed('usr/share/applications/dm-studio.desktop'), 'utf8');
  const types = readFileSync(installed('usr/lib/dm-studio/resources/app/dm-studio-types.xml'), 'utf8');
  const opened = /^MimeType=(.*);$/m.exec(entry)![1]!.split(';');
  expect(opened.map((type) => new RegExp(`"${type}".*pattern="(.*)"`).exec(types)?.[1])).toEqual([
    '*.war',
    '*.par',
    '*.plan',
    '*.libd',
  ]);
  expect(readdirSync(installed('usr/share/pixmaps'))).toEqual(['dm-studio.png']);
  const wire = await getCurrentFuseWire(installed('usr/lib/dm-studio/dm-studio-desktop'));
  const states = Object.entries(fuses).map(([fuse, value]) => [
    fuse,
    value === true ? FuseState.ENABLE : value === false ? FuseState.DISABLE : value,
  ]);
  expect(wire).toMatchObject(Object.fromEntries(states));
});

test('the zip has the built app and nothing of the checkout', async () => {
  const names = new Set<string>();
  for await (const { fileName } of (await openPromise(made('zip/linux'))).eachEntry())
    names.add(/\/resources\/app\/([^/]+)/.exec(fileName)?.[1] ?? 'Electron');
  expect([...names].sort()).toEqual([
    'Electron',
    'LICENSE',
    'bin',
    'dist',
    'dm-studio-types.xml',
    'docs',
    'package.json',
    'resources',
  ]);
});
