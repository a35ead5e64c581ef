import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { answering, httpApp, nodeApp } from '../support/apps';
import { activating, serving } from '../support/bundles';
import { deployerConfig, makeHome } from '../support/home';
import { ask, occupyPort, open } from '../support/http';
import { isRunning } from '../support/machine';
import { fileNamed, folderNamed, scratch } from '../support/scratch';
import { spawnServer } from '../support/spawned-server';
import { startServer } from '../support/test-server';

const isWindows = process.platform === 'win32';
const supervised = (supervision: object) => deployerConfig({ supervision });
const frail = httpApp(
  'frail',
  `(request, response) => { if (request.url === '/die') throw new Error('<out of tea>'); response.end(String(process.pid)); }`,
);

describe('an app that crashes', () => {
  test('is restarted, with a dump', async () => {
    const server = await startServer(supervised({ firstDelaySeconds: 0.01 }));
    await server.deploy(folderNamed('frail', frail));
    const first = await server.text('/frail/');
    expect((await server.ask('/frail/die')).status).toBe(502);
    await expect.poll(() => server.logged('SPDE3070I')).toHaveLength(1);
    expect(await server.text('/frail/')).toMatch(new RegExp(`^(?!${first}$)\\d+$`));
    expect(await server.info('frail')).toMatchObject({ state: 'ACTIVE', problem: undefined });
    await expect.poll(() => server.logged('SPFF0002I')).toHaveLength(1);
    expect(readFileSync(path.join(server.dumps()[0]!, 'summary.txt'), 'utf8')).toContain('out of tea');
  });

  test('answers 503 with the cause while it waits, and a stop ends the wait', async () => {
    const server = await startServer(supervised({ firstDelaySeconds: 60 }));
    await server.deploy(folderNamed('frail', frail));
    await server.ask('/frail/die');
    await expect.poll(() => server.info('frail')).toMatchObject({ state: 'RESTARTING' });
    const page = await server.ask('/frail/', { headers: { accept: 'text/html' } });
    expect(page).toMatchObject({
      status: 503,
      text: expect.stringMatching(/being restarted.*out of tea.*SPDE3032E/),
    });
    expect(page.text).not.toContain('<out of tea>');
    expect((await server.act('stopApplication', { name: 'frail' })).state).toBe('STOPPED');
  });

  test('is given up on after waits that double, and can then be started by hand', async () => {
    const server = await startServer(supervised({ restarts: 3, firstDelaySeconds: 0.01 }));
    const needed = fileNamed('needed', '');
    const script = `require('node:fs').statSync(${JSON.stringify(needed)}); ${frail['server.js']}`;
    await server.deploy(folderNamed('frail', nodeApp('frail', script)));
    rmSync(needed);
    await server.ask('/frail/die');
    await expect.poll(() => server.logged('SPDE3037E')).toHaveLength(1);
    expect(server.logged('SPDE3036W').map(({ text }) => /in (\S+) s/.exec(text)![1])).toEqual([
      '0.01',
      '0.02',
      '0.04',
    ]);
    expect(await server.ask('/frail/')).toMatchObject({
      status: 503,
      text: expect.stringContaining('ENOENT'),
    });
    expect((await server.info('frail')).state).toBe('FAILED');

    await expect(server.act('startApplication', { name: 'frail' })).rejects.toThrow('ENOENT');
    writeFileSync(needed, '');
    await server.act('startApplication', { name: 'frail' });
    expect([(await server.ask('/frail/')).status, server.state().deployments]).toEqual([200, []]);
  });

  test.for([
    { counts: 'in a row', stableSeconds: 600, outcome: 'SPDE3037E', times: 1 },
    { counts: 'after a stable run', stableSeconds: 0, outcome: 'SPDE3070I', times: 2 },
  ])('a second time, $counts, ends in $outcome', async ({ stableSeconds, outcome, times }) => {
    const server = await startServer(supervised({ restarts: 1, firstDelaySeconds: 0.01, stableSeconds }));
    await server.deploy(folderNamed('frail', frail));
    await server.ask('/frail/die');
    await expect.poll(() => server.logged('SPDE3070I')).toHaveLength(1);
    await server.ask('/frail/die');
    await expect.poll(() => server.logged(outcome)).toHaveLength(times);
  });

  test('is restarted if it is a bundle too', async () => {
    const server = await startServer(supervised({ firstDelaySeconds: 0.01 }));
    await server.deploy(
      folderNamed('app', serving('app', "request.url === '/die' ? process.exit(3) : 'up'")),
    );
    await server.ask('/app/die');
    await expect.poll(() => server.logged('SPDE3070I')).toHaveLength(1);
    expect(await server.text('/app/')).toBe('up');
  });
});

const HEAP_HOG = 'for (const hoard = []; ; ) hoard.push(new Array(1e5).fill(Math.random()))';
const BUFFER_HOG =
  'const hoard = []; setInterval(() => hoard.length < 100 && hoard.push(Buffer.alloc(1e7, 1)), 10)';

describe.for([
  ['a Node app', (deed: string) => httpApp('bad', `() => { console.log('at it'); ${deed} }`)],
  [
    'a bundle',
    (deed: string) =>
      activating('bad', `context.serve(() => { console.log('at it'); ${deed} })`, {
        'Web-ContextPath': '/bad',
      }),
  ],
] as const)('%s leaves the others answering', ([, doing]) => {
  test.for([
    ['loops for ever', 'for (;;);', undefined],
    ['exits', 'process.exit(0)', 'SPDE3032E'],
    ['fills its heap', HEAP_HOG, 'SPDE3035E'],
    ['fills memory outside its heap', BUFFER_HOG, 'SPDE3035E'],
  ] as const)('when it %s', async ([, deed, code]) => {
    const server = await startServer(supervised({ restarts: 0 }));
    await server.deploy(folderNamed('steady', serving('steady', "'fine'")));
    await server.act('deploy', { path: folderNamed('bad', doing(deed)), settings: { memoryLimitMb: 200 } });
    open(server.port(), '/bad/')
      .on('error', () => undefined)
      .on('response', (response) => response.resume())
      .end();
    await expect.poll(server.output).toContain('at it');
    if (code)
      await expect.poll(() => server.info('bad')).toMatchObject({ state: 'FAILED', problem: { code } });
    await server.deploy(folderNamed('late', answering('late', 'also fine')));
    expect([await server.text('/steady/'), await server.text('/late/')]).toEqual(['fine', 'also fine']);
  });
});

test('an app in an endless loop can be restarted, and the one that loops is ended', async () => {
  const server = await startServer();
  const looping = `(request, response) => response.end(String(process.pid), () => { while (request.url === '/loop'); })`;
  await server.deploy(folderNamed('shop', httpApp('shop', looping)));
  const pid = Number(await server.text('/shop/loop'));
  await server.act('restartApplication', { name: 'shop' });
  expect((await server.ask('/shop/')).status).toBe(200);
  await expect.poll(() => isRunning(pid)).toBe(false);
});

describe.skipIf(isWindows).for([{ detached: false }, { detached: true }])(
  'a child that holds a port and ignores SIGTERM (detached: $detached)',
  ({ detached }) => {
    const stubborn = `process.on('SIGTERM', () => {});
      const server = require('node:net').createServer().listen(0, '127.0.0.1', () =>
        console.log(JSON.stringify({ pid: process.pid, port: server.address().port })));`;
    const parent = (farewell: string) =>
      folderNamed(
        'app',
        nodeApp(
          'app',
          `process.on('SIGTERM', () => { require('node:fs').writeFileSync(${JSON.stringify(farewell)}, 'bye'); process.exit(); });
          require('node:child_process').spawn(process.execPath, ['-e', ${JSON.stringify(stubborn)}], { detached: ${detached} })
            .stdout.once('data', (facts) => require('node:http').createServer((request, response) =>
              request.url === '/die' ? process.exit(1) : response.end(facts)).listen(3000));`,
        ),
      );
    async function expectGone({ pid, port }: { pid: number; port: number }) {
      await expect.poll(() => isRunning(pid)).toBe(false);
      await expect.poll(() => occupyPort('127.0.0.1', port).then(({ release }) => release())).toBeUndefined();
    }

    test('goes with an undeploy, which lets the app clean up', async () => {
      const farewell = path.join(scratch(), 'farewell');
      const server = await startServer();
      await server.deploy(parent(farewell));
      const child = (await server.ask('/app/')).json();
      expect(isRunning(child.pid)).toBe(true);
      await server.undeploy('app');
      expect(readFileSync(farewell, 'utf8')).toBe('bye');
      await expectGone(child);
    });

    test('goes when the app crashes', async () => {
      const server = await startServer(supervised({ restarts: 0 }));
      await server.deploy(parent(path.join(scratch(), 'farewell')));
      const child = (await server.ask('/app/')).json();
      await server.ask('/app/die');
      await expectGone(child);
    });

    test('goes when the server is killed', async () => {
      const home = makeHome(scratch());
      const server = await spawnServer(home);
      await server.cli('deploy', parent(path.join(scratch(), 'farewell')));
      const child = (await ask(server.port, '/app/')).json();
      server.child.kill('SIGKILL');
      await expectGone(child);
      await spawnServer(home);
    });
  },
);
