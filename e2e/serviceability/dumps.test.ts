import { readdirSync, readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { Server } from '../../server-core/kernel/server';
import { Log } from '../../server-core/serviceability/log';
import { installationAt } from '../../server-core/support/installation';
import { answering, httpApp, nodeApp } from '../support/apps';
import { activating, exporting, serving } from '../support/bundles';
import { projectRoot, writeFiles } from '../support/files';
import { deployerConfig, makeHome, serviceabilityConfig } from '../support/home';
import { fileNamed, folderNamed, scratch } from '../support/scratch';
import { spawnServer } from '../support/spawned-server';
import { startServer } from '../support/test-server';

const textIn = (dump: string, file: string) => readFileSync(path.join(dump, file), 'utf8');
const dataIn = (dump: string, file: string) => JSON.parse(textIn(dump, file));
const lib = exporting('lib', 'lib', '');
const throwing = (words: string) => folderNamed('bad', nodeApp('bad', `throw new Error('${words}')`));

test('a dump on request holds the stacks, the trickle, the wiring, applications, services and configuration', async () => {
  const server = await startServer(serviceabilityConfig({ trace: { trickle: { windowSize: 20 } } }));
  await server.addToRepository('lib.jar', lib);
  await server.deploy(fileNamed('db.properties', 'url=here'));
  const start = `context.registerService('till', {}, { lang: 'en' }); setInterval(() => {}, 1e6);
    for (let n = 1; n <= 50; n++) context.logger().debug('detail', n); context.logger().verbose('too much')`;
  await server.deploy(folderNamed('shop', activating('shop', start, { 'Import-Package': 'lib' })));
  const { folder, cause } = await server.act('takeDump', {});

  expect([cause, server.logged('SPFF0002I')[0]?.text]).toEqual(['manual', expect.stringContaining(folder)]);
  expect(textIn(folder, 'summary.txt')).toMatch(/^Time: .*\nCause: manual\n[^]*dm Studio \d/);
  expect(textIn(folder, 'stacks.txt')).toMatch(
    /^The core, .*\n +at [^]*^shop 1\.0\.0, process \d+: idle, waiting on Timeout$/m,
  );
  const trickle = textIn(folder, 'trace.txt');
  expect([
    trickle.match(/^\[/gm)?.length,
    trickle.includes(' D detail 50'),
    /detail 1\n|too much/.test(trickle),
  ]).toEqual([20, true, false]);
  expect(server.trace()).not.toContain('detail');
  expect(dataIn(folder, 'wiring.json').bundles).toMatchObject([
    { name: 'lib' },
    { name: 'shop', wires: [{ name: 'lib', provider: 'lib 1.0.0' }] },
  ]);
  expect(dataIn(folder, 'applications.json').applications).toMatchObject([
    { name: 'db' },
    { name: 'shop', state: 'ACTIVE' },
  ]);
  expect(dataIn(folder, 'services.json').registered).toMatchObject([
    { name: 'till', properties: { lang: 'en' } },
  ]);
  expect(dataIn(folder, 'config.json')).toMatchObject({
    server: { deployer: { deployer: { pickupDir: 'pickup' } } },
    configurations: [{ pid: 'db', values: { url: 'here' } }],
  });
});

test('a dump holds no password and no value of a variable, even if an application prints them', async () => {
  vi.stubEnv('INHERITED', 'from-the-shell');
  onTestFinished(() => void vi.unstubAllEnvs());
  const server = await startServer();
  await server.deploy(
    fileNamed('db.properties', 'db.password=s3cret-word\nurl=pg://me:url-word@db/x\napiKey=abc'),
  );
  const start = `context.registerService('till', {}, { token: 'service-word' });
    context.logger().info('printed', process.env.OWN, process.env.INHERITED, context.configuration('db').get('db.password'))`;
  await server.act('deploy', {
    path: folderNamed('shop', activating('shop', start)),
    settings: { env: { OWN: 'own "quoted" word' } },
  });
  const { folder, files } = await server.act('takeDump', {});
  expect(textIn(folder, 'trace.txt')).toContain('printed [hidden] [hidden] [hidden]');
  expect(files.map((file) => textIn(folder, file)).join()).not.toMatch(/-word|quoted|from-the-shell|"abc"/);
  expect(dataIn(folder, 'config.json').applications[1].env).toEqual({ OWN: '[hidden]' });
});

describe('a dump is written', () => {
  test('for a failed resolution, with the wiring that failed', async () => {
    const server = await startServer();
    await server.addToRepository(
      'middle.jar',
      exporting('middle', 'middle', '', { 'Import-Package': 'absent' }),
    );
    await server.refuse(folderNamed('app', activating('app', '', { 'Import-Package': 'middle' })));
    expect(server.dumps()).toEqual([expect.stringMatching(/resolutionFailure$/)]);
    expect(dataIn(server.dumps()[0]!, 'wiring.json').failed).toMatchObject({
      bundle: 'app',
      problems: [
        {
          subject: 'absent',
          chains: [expect.arrayContaining([expect.objectContaining({ bundle: 'middle 1.0.0' })])],
        },
      ],
    });
  });

  test('for a failed start, with the wires that it had', async () => {
    const server = await startServer();
    await server.addToRepository('lib.jar', lib);
    await server.refuse(
      folderNamed('app', serving('app', '', { 'Import-Package': 'lib' }, "throw new Error('no')")),
    );
    expect(dataIn(server.dumps()[0]!, 'wiring.json').arriving).toMatchObject([
      { name: 'lib' },
      { name: 'app' },
    ]);
    expect(server.logged('SPWE1000E')).toHaveLength(1);
  });

  test.for([
    ['SPSC1004E', nodeApp('app', 'function warmUp() { for (;;); }\nwarmUp();')],
    [
      'SPWE1001E',
      activating('app', 'function warmUp() { for (;;); }\nwarmUp();', { 'Web-ContextPath': '/app' }),
    ],
  ] as const)('for a start that times out, with where it was (%s)', async ([code, files]) => {
    const server = await startServer(deployerConfig({ deploymentTimeoutSeconds: 3 }));
    expect((await server.refuse(folderNamed('app', files))).text).toMatch(
      /was running warmUp \((server|activator)\.js:1:/,
    );
    expect(textIn(server.dumps()[0]!, 'summary.txt')).toMatch(/startupTimedOut[^]*^ +at warmUp /m);
    expect(server.logged(code)).toHaveLength(1);
  });

  test('for a crash', async () => {
    const server = await startServer(deployerConfig({ supervision: { restarts: 0 } }));
    await server.deploy(
      folderNamed('app', httpApp('app', "() => { console.log('last words'); process.exit(3); }")),
    );
    await server.ask('/app/');
    await expect.poll(() => server.logged('SPFF0002I')).toHaveLength(1);
    const [dump] = server.dumps() as [string];
    expect([dump, textIn(dump, 'trace.txt')]).toEqual([
      expect.stringMatching(/crash$/),
      expect.stringContaining('last words'),
    ]);
  });

  test('for a fault in the server', async () => {
    const [home, log] = [makeHome(scratch()), new Log()];
    const server = await Server.start({ home }, installationAt(projectRoot), log);
    log.as('main').reportError(new RangeError('a bug'));
    await server.stop();
    const folder = path.join(home, 'serviceability/dump');
    expect(textIn(path.join(folder, readdirSync(folder)[0]!), 'summary.txt')).toMatch(
      /Cause: error[^]*RangeError: a bug\n +at /,
    );
  });
});

test('a failure that repeats has one dump, and only the latest dumps are kept', async () => {
  const server = await startServer({
    ...serviceabilityConfig({ dump: { kept: 3 } }),
    'serviceability/dump/mine/notes': '',
  });
  for (const words of ['a', 'b', 'a']) await server.refuse(throwing(words));
  expect(await server.act('listDumps', {})).toHaveLength(2);
  for (const words of ['c', 'd']) await server.refuse(throwing(words));
  const summaries = (await server.act('listDumps', {})).map(
    ({ folder }) => /Error: (\w)/.exec(textIn(folder, 'summary.txt'))![1],
  );
  expect([summaries, server.dumps().length]).toEqual([['b', 'c', 'd'], 4]);
});

test('heap snapshots are added if they are enabled', async () => {
  const server = await spawnServer(
    makeHome(scratch(), serviceabilityConfig({ heapDump: { enabled: true } })),
  );
  const holding = `globalThis.kept = new (class LeakyCache {})(); ${answering('', '')['server.js']}`;
  await server.cli('deploy', folderNamed('shop', nodeApp('shop', holding)));
  const { folder, files } = JSON.parse((await server.cli('dump', '--json')).stdout);
  const region = files.find((file: string) => file.startsWith('region-'));
  expect(dataIn(folder, region).strings).toContain('LeakyCache');
  expect(statSync(path.join(folder, 'core.heapsnapshot')).size).toBeGreaterThan(1e6);
});

test('a dump can be read and deleted by name, and nothing else can', async () => {
  const server = await startServer();
  const { name } = await server.act('takeDump', {});
  expect(await server.act('readDump', { name, file: 'summary.txt' })).toContain('manual');
  await expect(
    server.act('readDump', { name, file: '../../../config/management/jmxremote.password' }),
  ).rejects.toThrow('SPFF3000E');
  await expect(server.act('deleteDump', { name: '..' })).rejects.toThrow('SPFF3000E');
  await server.act('deleteDump', { name });
  expect(server.dumps()).toEqual([]);
});

test("a dump that can't be written says so, and harms nothing", async () => {
  const server = await startServer();
  writeFiles(server.home, { 'serviceability/dump': 'a file in the way' });
  await expect(server.act('takeDump', {})).rejects.toThrow('SPFF0000E');
  expect((await server.refuse(throwing('a'))).code).toBe('SPDE3030E');
});
