/** Scripts are written against the names in surface.ts. Additions pass; a removal or a rename fails. */
import path from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { z } from 'zod';
import { serverMethods } from '../../server-core/api/contract';
import { answering, httpApp } from '../support/apps';
import { activating, bundleFiles, exporting, parFiles, serving } from '../support/bundles';
import { inFolder, writeFiles, zipOf } from '../support/files';
import { containerConfig, deployerConfig, makeHome } from '../support/home';
import { adminLogin, ask, open, responseTo } from '../support/http';
import { bean, jolokiaAt } from '../support/jolokia';
import { lacksProgram } from '../support/machine';
import { startRedis } from '../support/peers';
import { runCli } from '../support/programs';
import { folderNamed, scratch } from '../support/scratch';
import { spawnServer } from '../support/spawned-server';
import * as released from './surface';

/** Each name that is expected must be found. A failure lists those that are not. */
function expectAll(subject, expected, found) {
  const missing = expected.filter((name) => !found.includes(name));
  expect.soft(missing, `Missing from ${subject}, which has ${found.join(' ')}`).toEqual([]);
}

const wordsOf = (text) => text.split(/\s+/).filter(Boolean);

describe('the command line', () => {
  /** Leaves out the name of an argument or a value, which no script depends on. */
  const unnamed = (text) => text.replace(/<[^>]*?(\.{3})?>/g, '<$1>').replace(/\[[^\]]*?(\.{3})?\]/g, '[$1]');

  test.concurrent.for(Object.entries(released.commands))('keeps %s', async ([usage, flags], { expect }) => {
    const [command, ...places] = wordsOf(unnamed(usage));
    const { stdout } = await runCli([command, '--help']);
    const heading = new RegExp(`^Usage: dm-studio ${command} \\[options\\](.*)`).exec(stdout);
    expect(heading, stdout).not.toBeNull();
    // An argument may become optional, and optional ones may follow.
    const taken = wordsOf(unnamed(heading[1]));
    for (const [index, place] of places.entries())
      expect([place, place.replace('<', '[').replace('>', ']')]).toContain(taken[index]);
    expect(taken.slice(places.length).filter((place) => place.startsWith('<'))).toEqual([]);

    const offered = [...stdout.matchAll(/^ {2}(?:(-\w), )?(--[\w-]+)(?: ([<[]\S+))?/gm)].flatMap(
      ([, short, long, value = '']) => [short, long].filter(Boolean).map((flag) => flag + unnamed(value)),
    );
    const missing = wordsOf(unnamed(flags).replace(/ (?=[<[])/g, '')).filter(
      (flag) => !offered.includes(flag),
    );
    expect(missing).toEqual([]);
  });

  test.for(Object.entries(released.withOneDash))(
    'takes the options of %s with one dash',
    async ([command, flags]) => {
      // The first unknown option is the one that is named, and nothing is carried out.
      const { status, stderr } = await runCli([command, ...wordsOf(flags), '--last'], { cwd: scratch() });
      expect([status, stderr]).toEqual([2, expect.stringContaining("unknown option '--last'")]);
    },
  );

  test('takes -help and --version', async () => {
    const [help, version] = await Promise.all([runCli(['-help']), runCli(['--version'])]);
    expect([help, version]).toMatchObject([
      { status: 0, stdout: expect.stringMatching(/^Usage:/) },
      { status: 0, stdout: expect.stringMatching(/^\d+\.\d+\.\d+/) },
    ]);
  });
});

describe('--json', () => {
  /** Such as `modules[].name`. */
  function keysOf(value, prefix = '') {
    if (Array.isArray(value)) return [`${prefix}[]`, ...value.flatMap((each) => keysOf(each, `${prefix}[]`))];
    if (typeof value !== 'object' || value === null) return prefix ? [prefix] : [];
    const inner = Object.entries(value).flatMap(([key, each]) =>
      keysOf(each, prefix ? `${prefix}.${key}` : key),
    );
    return prefix ? [prefix, ...inner] : inner;
  }

  /** Runs a command, and holds the lines that it prints, taken together, to the keys recorded under `output`. */
  const checkerOf =
    (server) =>
    async (output, ...words) => {
      const { stdout } = await server.cli(...words, '--json');
      const lines = stdout.split('\n').filter(Boolean);
      const found = [...new Set(lines.flatMap((line) => keysOf(JSON.parse(line))))];
      expectAll(`${output} --json`, wordsOf(released.jsonKeys[output]), found);
    };

  test('keeps the keys of each command', async () => {
    // fetch finds this in the user's local Maven repository, and so asks no registry.
    const user = writeFiles(scratch(), {
      '.m2/repository/org/acme/tea/1.0/tea-1.0.jar': await zipOf(bundleFiles('tea')),
    });
    for (const name of ['HOME', 'USERPROFILE']) vi.stubEnv(name, user);
    onTestFinished(() => void vi.unstubAllEnvs());
    const server = await spawnServer(makeHome(scratch(), deployerConfig({ supervision: { restarts: 0 } })));
    const check = checkerOf(server);
    const shop = folderNamed('shop', answering('shop', 'open'));
    const money = folderNamed('money', exporting('money', 'money', ''));
    const spare = folderNamed('spare', exporting('spare', 'change', ''));
    const needs = { 'Import-Package': 'money,change', 'Bundle-Name': 'The till' };
    const till = folderNamed('till', serving('till', '1', needs));
    const frail = folderNamed('frail', httpApp('frail', '() => process.exit(1)'));
    const greedy = folderNamed('greedy', activating('greedy', '', { 'Import-Package': 'money;version=2' }));
    const absent = path.join(user, 'absent.war');
    const made = path.join(user, 'made');

    await Promise.all([
      check('deploy', 'deploy', shop, frail, absent, money, spare, till),
      check('resolve', 'resolve', till, money, spare),
      check('resolve, when there is no wiring', 'resolve', greedy, money),
      check('explain', 'explain', 'SPDE0018E'),
      check('new', 'new', 'bundle', made).then(() => check('pack', 'pack', made)),
      check('fetch', 'fetch', 'org.acme:tea:1.0', 'org.acme:tea'),
      check('trace', 'trace'),
      check('a command that fails', 'undeploy', 'absent'),
    ]);
    await server.call('deploy', { path: shop });
    await Promise.all([check('refresh', 'refresh', 'till', 'till'), check('rollback', 'rollback', 'shop')]);
    await Promise.all([
      check('configure, with a change', 'configure', 'shop', '--env', 'MOOD=calm', '--memory', '256M'),
      check('restart', 'restart', 'frail'),
      check('revisions', 'revisions', 'shop'),
      check('undeploy', 'undeploy', 'spare'),
      check('dump', 'dump'),
    ]);
    await check('stop NAME', 'stop', 'shop');
    await Promise.all([check('start NAME', 'start', 'shop'), check('configure', 'configure', 'shop')]);

    // The list has a problem once frail has crashed, and a warning once till has missed spare.
    await ask(server.port, '/frail/');
    await server.untilPrinted(/<SPDE3037E>/);
    await server.untilPrinted(/<SPDE3075W>/);
    await Promise.all([check('list', 'list', '--all'), check('watch', 'watch', 'shop')]);
    await check('stop', 'stop');
  });

  test.skipIf(lacksProgram('redis-server'))('keeps the keys of nodes', async () => {
    const cluster = { redis: (await startRedis()).url };
    const server = await spawnServer(makeHome(scratch(), containerConfig({ cluster })));
    await server.call('deploy', { path: folderNamed('site', { 'index.html': '' }) });
    await expect.poll(() => server.call('listNodes', {})).toMatchObject({ value: [{ applications: [{}] }] });
    await checkerOf(server)('nodes', 'nodes');
  });

  test.skipIf(lacksProgram('javac'))('keeps the keys of jconsole', async () => {
    await checkerOf(await spawnServer(makeHome(scratch())))('jconsole', 'jconsole');
  });
});

describe('/admin/api', () => {
  /** Such as `settings.env?`, where the mark says that it may be left out. */
  function parametersOf({ properties = {}, required = [] }, prefix = '') {
    return Object.entries(properties).flatMap(([name, schema]) => [
      `${prefix}${name}${required.includes(name) ? '' : '?'}`,
      ...parametersOf(schema, `${prefix}${name}.`),
    ]);
  }

  test('keeps the parameters of each method, and demands no more', () => {
    expectAll('the methods', Object.keys(released.methods), Object.keys(serverMethods));
    for (const [method, recorded] of Object.entries(released.methods)) {
      if (!serverMethods[method]) continue;
      const schema = z.toJSONSchema(serverMethods[method].params, { io: 'input', unrepresentable: 'any' });
      const [expected, found] = [wordsOf(recorded), parametersOf(schema)];
      // A parameter that has become optional still takes what a script gives it.
      expectAll(method, expected, [...found, ...found.map((name) => name.replace('?', ''))]);
      const isReachable = (name) =>
        !name.includes('.') || expected.some((each) => each.replace('?', '') === name.replace(/\.\w+$/, ''));
      const demanded = found.filter((name) => !name.endsWith('?') && isReachable(name));
      expect
        .soft(
          demanded.filter((name) => !expected.includes(name)),
          `Now demanded by ${method}`,
        )
        .toEqual([]);
    }
  });

  test('answers to each method, takes uploads and sends updates', async () => {
    const { port } = await spawnServer(makeHome(scratch()));
    const send = async (method, target, body) => {
      const headers = { ...adminLogin, 'content-type': 'application/json' };
      return (await ask(port, `/admin/api/${target}`, { method, headers, body })).json();
    };
    // Only a method that exists gets as far as refusing the parameter, and none is carried out.
    for (const method of Object.keys(released.methods))
      expect.soft(await send('POST', method, '{ "stray": 1 }'), method).toMatchObject({
        ok: false,
        problem: { code: 'SPCN3001E', reason: expect.stringContaining('stray') },
      });

    const site = await zipOf({ 'index.html': '' });
    expect([
      await send('PUT', 'upload?fileName=site.zip&replace=true', site),
      await send('PUT', 'stage?fileName=site.zip', site),
    ]).toMatchObject([
      { ok: true, value: { name: 'site' } },
      { ok: true, value: expect.stringMatching(/site\.zip$/) },
    ]);
    const updates = await responseTo(open(port, '/admin/api/updates', { headers: adminLogin }).end());
    updates.destroy();
    expect([updates.statusCode, updates.headers['content-type']]).toEqual([200, 'text/event-stream']);
  });
});

test('Jolokia keeps each MBean, with its attributes and operations', async () => {
  const home = makeHome(scratch(), {
    ...inFolder('repository/bundles/usr/money', exporting('money', 'money', '')),
    ...inFolder('pickup/shop', answering('shop', 'open')),
    ...inFolder(
      'pickup/market.par',
      parFiles('market', activating('till', '', { 'Import-Package': 'money' })),
    ),
    ...inFolder('pickup/docs.war', { 'index.html': '' }),
  });
  const server = await spawnServer(home);
  const [url] = await server.untilPrinted(/https:\S+\/jolokia/);
  const { value } = await jolokiaAt(url, home).post({ type: 'list' });

  const inAnyRun = (name) => name.replace(/pid=\d+/, 'pid=PID').replace(`-${server.port}`, '-PORT');
  const inAnyOrder = (name) => name.replace(/(?<=:).*/, (keys) => keys.split(',').sort().join());
  const found = new Map(
    Object.entries(value).flatMap(([domain, beans]) =>
      Object.entries(beans).map(([keys, { attr = {}, op = {} }]) => [
        inAnyOrder(inAnyRun(`${domain}:${keys}`)),
        [
          ...Object.entries(attr).flatMap(([name, { rw }]) => (rw ? [name, `${name}=`] : [name])),
          ...Object.entries(op).flatMap(([name, forms]) =>
            [forms].flat().map(({ args }) => `${name}(${args.map((each) => each.name).join()})`),
          ),
        ],
      ]),
    ),
  );
  for (const [name, members] of Object.entries(released.mbeans)) {
    const wanted = inAnyOrder(name.includes(':') ? name : bean(name));
    expectAll('the MBeans', [wanted], [...found.keys()]);
    if (found.has(wanted)) expectAll(name, wordsOf(members), found.get(wanted));
  }
});
