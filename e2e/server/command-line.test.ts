import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import http from 'node:http';
import path from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { answering, echoApp, nodeApp } from '../support/apps';
import { writeFiles } from '../support/files';
import { connectorConfig, makeHome } from '../support/home';
import { adminLogin, ask, occupyPort, responseTo } from '../support/http';
import { isRunning } from '../support/machine';
import { cliScript, launchScript, portOnceOpen, runCli, startProgram } from '../support/programs';
import { folderNamed, scratch, zipNamed } from '../support/scratch';
import { spawnServer, startForTest } from '../support/spawned-server';

const isWindows = process.platform === 'win32';

test('deploys, lists, undeploys and stops', async () => {
  const home = makeHome(scratch());
  const server = await spawnServer(home);
  const app = folderNamed('shop', echoApp('shop'));
  const deployed = await runCli(['deploy', '.', await zipNamed('docs.war', { 'index.html': '' })], {
    cwd: app,
    env: { ...process.env, SERVER_HOME: home },
  });
  expect(deployed).toMatchObject({
    status: 0,
    stdout: expect.stringContaining(`Deployed shop 1.0.0 at http://localhost:${server.port}/shop/`),
  });
  const { pid } = (await ask(server.port, '/shop/')).json();

  expect(JSON.parse((await server.cli('list', '--json')).stdout)).toMatchObject([
    {
      name: 'shop',
      version: '1.0.0',
      type: 'node',
      state: 'ACTIVE',
      origin: 'Programmatic',
      contextPath: '/shop',
      modules: [{ name: 'shop' }],
    },
    { name: 'docs.war', version: '0', type: 'war' },
  ]);
  expect((await server.cli('list')).stdout).toMatch(/^shop +1\.0\.0 +node +ACTIVE +Programmatic +http:/m);
  expect((await server.cli('undeploy', 'docs.war', '0')).status).toBe(0);
  expect((await ask(server.port, '/docs/')).status).toBe(404);

  expect((await server.cli('stop')).status).toBe(0);
  expect([isRunning(pid), (await server.ended).status]).toEqual([false, 0]);
  expect(readFileSync(path.join(home, 'serviceability/logs/server.log'), 'utf8')).toBe(server.printed.stdout);
});

test('a failed deployment exits 1 with the reason, and the others still go in', async () => {
  const server = await spawnServer(makeHome(scratch()));
  const broken = folderNamed('bad', nodeApp('bad', 'throw new Error("no config")'));
  const { status, stdout, stderr } = await server.cli(
    'deploy',
    '--json',
    broken,
    folderNamed('good', answering('good', '')),
  );
  expect([status, stderr]).toEqual([1, expect.stringMatching(/^<SPDE3030E> .*no config/)]);
  expect(
    stdout
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line)),
  ).toMatchObject([
    { deployed: false, problem: { code: 'SPDE3030E', message: expect.stringContaining('no config') } },
    { deployed: true, application: { name: 'good' } },
  ]);

  const twin = folderNamed('twin', answering('good', ''));
  expect(await server.cli('deploy', twin)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('--replace'),
  });
  expect((await server.cli('deploy', '--replace', twin)).status).toBe(0);
});

test.for([
  [[]],
  [['frobnicate']],
  [['deploy']],
  [['list', '--wide']],
  [['start', '-jmxport', 'x']],
  [['undeploy', 'a', 'b', 'c']],
])('wrong usage %j exits 2', async ([args]) => expect((await runCli(args!)).status).toBe(2));

test.for(['start', 'stop', 'init', 'deploy', 'undeploy', 'list'])(
  '%s has help that names --home',
  async (command) => {
    expect(await runCli([command, '--help'])).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('--home'),
    });
  },
);

test('with no server running, a command says so and creates nothing', async () => {
  const home = path.join(scratch(), 'absent');
  expect(await runCli(['list', '--home', home])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('<SPCN3000E>'),
  });
  expect(existsSync(home)).toBe(false);
});

describe('start', () => {
  test('exits 1 if its port is taken, naming it', async () => {
    const taken = await occupyPort();
    onTestFinished(() => void taken.release());
    const { status, stdout } = await runCli([
      'start',
      '--home',
      makeHome(scratch(), connectorConfig({ port: taken.port })),
    ]);
    expect([status, stdout.includes(`Port ${taken.port} is in use`), stdout.includes('SPPM0002I')]).toEqual([
      1,
      true,
      false,
    ]);
  });

  test('exits 1 if its home is in use', async () => {
    const home = makeHome(scratch());
    await spawnServer(home);
    expect(await runCli(['start', '--home', home])).toMatchObject({
      status: 1,
      stdout: expect.stringContaining('<SPKB3000E>'),
      stderr: expect.stringContaining("Stop the other server with 'dm-studio stop'"),
    });
  });

  test.skipIf(isWindows).for(['SIGINT', 'SIGTERM'] as const)('stops in good order on %s', async (signal) => {
    const server = await spawnServer(makeHome(scratch()));
    await server.cli('deploy', folderNamed('shop', echoApp('shop')));
    const { pid } = (await ask(server.port, '/shop/')).json();
    server.child.kill(signal);
    expect(await server.ended).toMatchObject({ status: 0, stdout: expect.stringContaining('<SPCN0004I>') });
    expect(isRunning(pid)).toBe(false);
  });
});

test.skipIf(isWindows)("only the home's owner can reach the server", async () => {
  const home = makeHome(scratch());
  await spawnServer(home);
  const claim = path.join(home, '.control', readdirSync(path.join(home, '.control'))[0]!);
  const { socketPath } = JSON.parse(readFileSync(claim, 'utf8'));
  expect([claim, path.dirname(socketPath)].map((file) => statSync(file).mode & 0o077)).toEqual([0, 0]);
  const withoutToken = await responseTo(
    http.request({ socketPath, agent: false, method: 'POST', path: '/shutdown' }).end(),
  );
  expect(withoutToken.resume().statusCode).toBe(401);
});

test.skipIf(isWindows)('init writes a home whose scripts start and stop it, wherever it is', async () => {
  const home = path.join(scratch(), "it's $my home");
  expect((await runCli(['init', home])).status).toBe(0);
  expect(readdirSync(path.join(home, 'bin'))).toEqual(
    ['jconsole', 'shutdown', 'startup'].flatMap((name) => [`${name}.bat`, `${name}.sh`]),
  );
  writeFiles(home, connectorConfig({ port: 0 }));
  const server = startForTest(path.join(home, 'bin/startup.sh'), ['-clean']);
  expect((await ask(await portOnceOpen(server), '/')).status).toBe(200);
  expect(await startProgram(path.join(home, 'bin/shutdown.sh'), ['--json']).ended).toMatchObject({
    status: 0,
    stdout: '{"stopped":true}\n',
  });
  expect((await server.ended).status).toBe(0);
});

test.skipIf(isWindows)('the built command is executable', async () => {
  expect((await startProgram(cliScript, ['--version']).ended).stdout).toMatch(/^\d+\.\d+\.\d+/);
});

describe.runIf(process.platform === 'linux')('npm start without a window', () => {
  const env = { ...process.env, DISPLAY: '', WAYLAND_DISPLAY: '' };

  test('says why, moves off a taken port, and prints the address of /admin', async () => {
    const taken = await occupyPort();
    onTestFinished(() => void taken.release());
    const server = startForTest(
      process.execPath,
      [
        launchScript,
        '--home',
        makeHome(scratch(), connectorConfig({ port: taken.port })),
        folderNamed('site', { 'index.html': '' }),
      ],
      { env },
    );
    const [, port] = await server.untilPrinted(/^There is no display[^]*http:\/\/localhost:(\d+)\/admin\n/);
    expect((await ask(Number(port), '/admin/', { headers: adminLogin })).text).toContain(
      '<title>dm Studio</title>',
    );
    await server.untilPrinted(/<SPDE0010I> Deployment of 'site'/);
  });

  test("falls back too when Electron is there but can't start", async () => {
    const dist = folderNamed('dist', { electron: 'not a program' });
    const args = [launchScript, '--home', makeHome(scratch())];
    const server = startForTest(process.execPath, args, {
      env: { ...env, DISPLAY: ':none', ELECTRON_OVERRIDE_DIST_PATH: dist },
    });
    await server.untilPrinted(/\/admin\n/);
    expect(server.printed.stdout).toContain('Electron could not open a window here');
  });
});
