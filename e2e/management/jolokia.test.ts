import { readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import Jolokia from 'jolokia.js';
import { describe, expect, onTestFinished, test } from 'vitest';
import { answering } from '../support/apps';
import { activating } from '../support/bundles';
import { writeFiles, type Files } from '../support/files';
import { makeHome } from '../support/home';
import { ask } from '../support/http';
import { bean, jolokiaAt, login } from '../support/jolokia';
import { folderNamed, scratch } from '../support/scratch';
import { spawnServer } from '../support/spawned-server';
import { startServer } from '../support/test-server';

const users = {
  'config/management/jmxremote.password':
    '# users\r\nadmin springsource\r\nviewer\tlook & see\r\nkeeper = own\r\nnobody x\r\n',
  'config/management/jmxremote.access':
    'admin readwrite \\\n  create javax.management.monitor.*\nviewer readonly\nkeeper readwrite',
};

const SAMPLES = `
  context.registerMBean('app:type=Web,context=/shop', { hits: 1, deep: { list: [1, { 'a/b': 2 }], word: 'x' }, echo: (...args) => args });
  context.registerMBean('app:name="a:b,c"', { hits: 2 });
  context.registerMBean('app:name=wow! 100%', { hits: 3 });
  const ring = { when: new Date(0), tags: new Set(['a']), sizes: new Map([['s', 1]]) }; ring.self = ring;
  context.registerMBean('odd:type=Odd', { good: 1, nan: NaN, big: 2n ** 64n, ring, get broken() { throw new Error('no tea'); } });`;

async function startWithJolokia(homeFiles?: Files) {
  const server = await startServer(homeFiles);
  return { server, ...jolokiaAt(server.server.info.jolokiaUrl!, server.home) };
}

async function startWithSamples(homeFiles?: Files) {
  const started = await startWithJolokia(homeFiles);
  await started.server.deploy(folderNamed('samples', activating('samples', SAMPLES)));
  return started;
}

describe("Jolokia's own client", () => {
  test('lists, reads, deploys and shuts down', async () => {
    const home = makeHome(scratch());
    const server = await spawnServer(home);
    const client = jolokiaAt(/https:\S+jolokia/.exec(server.printed.stdout)![0], home).client();
    expect(await client.version()).toMatchObject({ protocol: '7.3', info: { product: 'dm Studio' } });
    expect((await client.list())['com.springsource.server']['type=Deployer'].op.deploy).toMatchObject({
      args: [{ name: 'uri', type: 'java.lang.String' }],
    });
    expect(await client.getAttribute(bean('KernelStatus'), 'Status')).toBe('STARTED');
    const uri = pathToFileURL(folderNamed('shop', answering('shop', 'open'))).href;
    expect(await client.execute(bean('Deployer'), 'deploy(java.lang.String)', uri)).toMatchObject({
      symbolicName: 'shop',
    });
    expect((await ask(server.port, '/shop/')).text).toBe('open');
    expect(await client.search(bean('Model,*'))).toHaveLength(1);
    expect(await client.setAttribute(bean('Logger,name="\\*"'), 'Level', 'warn')).toBe('info');
    expect(await client.execute(bean('Shutdown'), 'shutdown')).toBeNull();
    expect(await server.ended).toMatchObject({ status: 0, stdout: expect.stringContaining('SPCN0004I') });
  });

  test('hears notifications', async () => {
    const { server, client: connect } = await startWithJolokia(users);
    const client = connect(login('viewer', 'look & see'));
    const heard: unknown[] = [];
    const callback = ({ notifications }: { notifications: unknown[] }) => heard.push(...notifications);
    await client.addNotificationListener({ mbean: bean('Dumps'), mode: 'pull', callback });
    client.start(20);
    onTestFinished(() => client.stop());
    const { name } = await server.act('takeDump', {});
    await expect
      .poll(() => heard)
      .toMatchObject([{ type: 'dump.written', message: name, source: { objectName: bean('Dumps') } }]);
  });

  test('gets one answer by GET and by POST for names with slashes, colons and quotes, each of which is one leaf', async () => {
    const client = (await startWithSamples()).client();
    const names = ['app:type=Web,context=/shop', 'app:name="a:b,c"', 'app:name=wow! 100%'];
    for (const method of ['get', 'post'] as const) {
      const answers = names.map((mbean) =>
        client.request({ type: 'read', mbean, attribute: 'hits' }, { method }),
      );
      expect(await Promise.all(answers)).toMatchObject([{ value: 1 }, { value: 2 }, { value: 3 }]);
    }
    expect(await client.list('app', { maxDepth: 1 })).toEqual({
      'context=/shop,type=Web': 1,
      'name="a:b,c"': 1,
      'name=wow! 100%': 1,
    });
    expect(await client.list(['app', 'type=Web,context=/shop', 'attr', 'hits'])).toMatchObject({
      type: 'double',
      rw: true,
    });
  });
});

describe('a bulk request', () => {
  test('gives an array in order, with a status for each, whatever the values are', async () => {
    const { post } = await startWithSamples();
    const reads = ['good', 'nan', 'big', 'broken', 'ring', 'absent'].map((attribute) => ({
      type: 'read',
      mbean: 'odd:type=Odd',
      attribute,
    }));
    const requests = [
      ...reads,
      { type: 'read', mbean: 'no:type=Such' },
      { type: 'read', mbean: 'no name' },
      { type: 'dance' },
      7,
    ];
    const answers = await post(requests);
    expect(answers.map(({ request }: { request: unknown }) => request)).toEqual(requests);
    expect(answers).toMatchObject([
      { status: 200, value: 1 },
      { status: 200, value: 'NaN' },
      { status: 200, value: '18446744073709551616' },
      { status: 500, error: expect.stringContaining('no tea') },
      {
        status: 200,
        value: { when: '1970-01-01T00:00:00.000Z', tags: ['a'], sizes: { s: 1 }, self: '[circular]' },
      },
      { status: 404, error_type: 'javax.management.AttributeNotFoundException' },
      { status: 404, error_type: 'javax.management.InstanceNotFoundException' },
      { status: 400, error_type: 'javax.management.MalformedObjectNameException' },
      { status: 400 },
      { status: 400 },
    ]);
    expect(answers.map(Jolokia.isError).slice(0, 4)).toEqual([false, false, false, true]);
  });

  test('of one, or of none, is still an array', async () => {
    const { post } = await startWithJolokia();
    expect([await post([{ type: 'read', mbean: 'no:a=b' }]), await post([])]).toMatchObject([
      [{ status: 404 }],
      [],
    ]);
  });
});

test('GET takes inner paths, patterns, options, values and arguments', async () => {
  const { get } = await startWithSamples();
  const web = 'app:type=Web,context=!/shop';
  const cases: [string, unknown][] = [
    [`/read/${web}/deep/list/1/a!/b`, 2],
    [`/read/${web}/hits,deep?maxDepth=2`, { hits: 1, deep: { list: '[Depth limit]', word: 'x' } }],
    [`/read/${web}/deep/list?maxCollectionSize=1`, [1]],
    [`/?p=/read/${web}/hits`, 1],
    ['/read/app:type=*,*/hits', { 'app:context=/shop,type=Web': { hits: 1 } }],
    ['/search/app:type=*,*?canonicalNaming=false', ['app:type=Web,context=/shop']],
    [
      '/read/odd:type=Odd/good,broken?ignoreErrors=true',
      { good: 1, broken: { '.error': true, error_type: 'javax.management.MBeanException', error: 'no tea' } },
    ],
    [`/write/${web}/hits/41`, 1],
    [`/write/${web}/deep/7/word`, 'x'],
    [`/read/${web}/hits,deep`, { hits: 41, deep: { list: [1, { 'a/b': 2 }], word: '7' } }],
    [`/exec/${web}/echo/2/007/true/%22%22/%5Bnull%5D/a!/b`, [2, '007', true, '', null, 'a/b']],
    ['/list?maxDepth=1', { JMImplementation: 1, app: 1, 'com.springsource.server': 1, odd: 1 }],
  ];
  for (const [target, value] of cases)
    expect(await get(target), target).toEqual(expect.objectContaining({ status: 200, value }));
  const failures = [
    `/read/${web}/deep/constructor`,
    '/read/odd:type=Odd',
    '/read/none:*',
    '/list/none',
    `/write/${web}/hits`,
    '/read/%E0',
  ];
  expect(await Promise.all(failures.map(async (target) => (await get(target)).status))).toEqual([
    404, 500, 404, 404, 400, 400,
  ]);
});

test('a deployment that fails says why, and a body that is not JSON is refused', async () => {
  const { post, ask } = await startWithJolokia();
  const lacking = folderNamed('app', activating('app', '', { 'Import-Package': 'absent' }));
  expect(
    await post({ type: 'EXEC', mbean: bean('Deployer'), operation: 'deploy', arguments: [lacking] }),
  ).toMatchObject({
    status: 500,
    error: expect.stringMatching(/<SPDE0018E> .*absent[^]*Fix: /),
  });
  const garbled = await ask('/', { method: 'POST', body: '{"type":' });
  expect([garbled.status, garbled.json().status]).toEqual([400, 400]);
});

describe('safety', () => {
  const takeDump = `/exec/${bean('Dumps')}/create`;

  test('a readonly user reads everything and changes nothing', async () => {
    const { server, client: connect, ask } = await startWithSamples(users);
    const headers = login('viewer', 'look & see');
    const client = connect(headers);
    const everything = async () =>
      JSON.stringify([
        await client.getAttribute('app:*'),
        await client.getAttribute(bean('Logger,name="\\*"')),
        await server.list(),
      ]);
    const before = await everything();
    const changes: object[] = [];
    for (const [domain, beans] of Object.entries<Record<string, { op?: object; attr?: object }>>(
      await client.list(),
    ))
      for (const [keys, { op = {}, attr = {} }] of Object.entries(beans)) {
        const mbean = `${domain}:${keys}`;
        changes.push(...Object.keys(op).map((operation) => ({ type: 'exec', mbean, operation })));
        changes.push(
          ...Object.keys(attr).map((attribute) => ({ type: 'write', mbean, attribute, value: 'debug' })),
        );
      }
    const answers = await client.request(changes);
    expect([answers.length > 50, new Set(answers.map(({ status }: { status: number }) => status))]).toEqual([
      true,
      new Set([403]),
    ]);
    expect((await ask(takeDump, { headers })).json().status).toBe(403);
    expect([await everything(), server.dumps(), server.server.info.status]).toEqual([before, [], 'open']);
  });

  test.for([
    ['no password', { authorization: '' }, 401],
    ['a wrong password', login('admin', 'guess'), 401],
    ['a user with no access', login('nobody', 'x'), 403],
    ['the default password through a proxy', { 'x-forwarded-for': '203.0.113.7' }, 403],
    ['an unknown host', { host: 'rebound.example' }, 403],
    ['a foreign origin', { origin: 'https://other.example' }, 403],
    ["another port's origin", { origin: 'http://localhost:8080' }, 403],
    ["another site's image or link", { 'sec-fetch-site': 'cross-site' }, 403],
    ["a deployed application's page", { 'sec-fetch-site': 'same-site' }, 403],
    ["an old browser's foreign page", { referer: 'https://other.example/' }, 403],
  ] as const)('a GET with %s changes nothing', async ([, headers, status]) => {
    const { server, ask } = await startWithJolokia(users);
    const answer = await ask(takeDump, { headers });
    expect([answer.status, answer.headers['access-control-allow-origin'], server.dumps()]).toEqual([
      status,
      undefined,
      [],
    ]);
  });

  test("a user's own password works through a proxy, and a change to the files counts at once", async () => {
    const { server, ask } = await startWithJolokia(users);
    const headers = { ...login('keeper', 'own'), 'x-forwarded-for': '203.0.113.7' };
    expect((await ask(takeDump, { headers })).json().status).toBe(200);
    writeFiles(server.home, { 'config/management/jmxremote.access': 'keeper readonly' });
    expect((await ask(takeDump, { headers })).json().status).toBe(403);
    writeFiles(server.home, { 'config/management/jmxremote.password': Buffer.from([0xc3, 0x28]) });
    expect([(await ask('/', { headers })).status, server.logged('SPCN3010E')]).toMatchObject([
      401,
      [{ text: expect.stringContaining('jmxremote.password: Line 1') }],
    ]);
  });

  test('each home has a key of its own, which only its owner can read, and there is no plain HTTP', async () => {
    const servers = [await startServer(), await startServer()];
    const [one, other] = servers.map(({ home }) => path.join(home, 'config/management/keystore')) as [
      string,
      string,
    ];
    expect(readFileSync(one, 'utf8')).not.toBe(readFileSync(other, 'utf8'));
    if (process.platform !== 'win32') expect(statSync(one).mode & 0o077).toBe(0);
    await expect(
      ask(Number(new URL(servers[0]!.server.info.jolokiaUrl!).port), '/jolokia'),
    ).rejects.toThrow();
  });
});

test("list leaves out the registry of a deployed Hawtio, which a console would take for the whole server's tree", async () => {
  const { server, get } = await startWithJolokia();
  const beans = ['type=security,name=RBACRegistry', 'type=About'].map(
    (keys) => `context.registerMBean('hawtio:${keys}', { list: () => ({}) });`,
  );
  await server.deploy(folderNamed('hawtio', activating('hawtio', beans.join(''))));
  expect([
    await get('/list/hawtio/type=security,name=RBACRegistry'),
    (await get('/list/hawtio?maxDepth=1')).value,
  ]).toEqual([expect.objectContaining({ status: 404 }), { 'type=About': 1 }]);
});
