import { createHash, randomBytes } from 'node:crypto';
import { describe, expect, test } from 'vitest';
import type { ServerInfo } from '../../server-core/api/server-state';
import { answering, counting, hashing, nodeApp } from '../support/apps';
import { writeFiles } from '../support/files';
import { containerConfig, makeHome } from '../support/home';
import { answerTo, ask, open } from '../support/http';
import { lacksProgram } from '../support/machine';
import { lacksApache, startApache, startRedis } from '../support/peers';
import { folderNamed, scratch, zipNamed } from '../support/scratch';
import { spawnServer } from '../support/spawned-server';
import { startServer, startServerIn } from '../support/test-server';

const JSP = `<% if (request.getParameter("out") != null) { session.invalidate(); return; }
  Integer visits = (Integer) session.getAttribute("visits"); session.setAttribute("visits", visits = visits == null ? 1 : visits + 1); %><%= visits %>`;

const nodeConfig = (redis: string, jvmRoute: string) =>
  containerConfig({
    jvmRoute,
    cluster: { redis },
    connectors: [{ port: 0 }, { port: 0, protocol: 'AJP/1.3', secret: 'assam' }],
  });

/** Keeps one cookie, whichever port it asks. */
function visitor() {
  const state = {
    cookie: '',
    async visit(port: number, target: string) {
      const { headers, text } = await ask(port, target, { headers: { cookie: state.cookie } });
      state.cookie = headers['set-cookie']?.[0]!.split(';')[0] ?? state.cookie;
      return text;
    },
  };
  return state;
}

test("on one machine a Node app's sessions outlive a redeploy, carry the route, and are its own", async () => {
  const server = await startServer();
  const folder = folderNamed('shop', counting('shop', 'old '));
  await Promise.all([server.deploy(folder), server.deploy(folderNamed('other', counting('other')))]);
  const ann = visitor();
  expect([await ann.visit(server.port(), '/shop/'), ann.cookie]).toEqual([
    'old 1',
    expect.stringMatching(/^connect\.sid=[^.]+\.jvm1$/),
  ]);
  await server.deploy(writeFiles(folder, counting('shop', 'new ')));
  expect([
    await ann.visit(server.port(), '/shop/'),
    await ask(server.port(), '/other/', { headers: { cookie: ann.cookie } }),
  ]).toMatchObject(['new 2', { text: '1' }]);
  await ann.visit(server.port(), '/shop/out');
  expect(await ann.visit(server.port(), '/shop/')).toBe('new 1');
  expect(await server.call('listNodes', {})).toMatchObject({ problem: { code: 'SPSC3012E' } });
});

describe.skipIf(lacksProgram('redis-server'))('a cluster', () => {
  test.skipIf(lacksApache() || lacksProgram('java'))(
    'behind Apache passes 50 MB each way, and sessions stick, and go on when their node is killed',
    { timeout: 240_000 },
    async () => {
      const redis = await startRedis();
      const nodes = await Promise.all(
        ['north', 'south'].map(async (route) => {
          const server = await spawnServer(makeHome(scratch(), nodeConfig(redis.url, route)));
          const { value } = (await server.call('getServer', {})) as { value: ServerInfo };
          return { ...server, route, ajp: value.connectors[1]!.port };
        }),
      );
      const apps = [
        folderNamed('files', hashing('files')),
        folderNamed('shop', counting('shop')),
        await zipNamed('java.war', { 'index.jsp': JSP }),
      ];
      expect(await nodes[0]!.cli('deploy', '--farm', ...apps)).toMatchObject({ status: 0 });
      await expect
        .poll(async () => (await nodes[0]!.cli('nodes')).stdout, { timeout: 90_000 })
        .toMatch(/^south +\S+ +(\S+ [\d.]+(, |$)){3}/m);
      const balancer = (name: string, cookie: string) => `<Proxy balancer://${name}>
        ${nodes.map(({ ajp, route }) => `BalancerMember ajp://127.0.0.1:${ajp} route=${route} secret=assam ping=5`).join('\n')}
        ProxySet stickysession=${cookie}
      </Proxy>`;
      const front = await startApache(`${balancer('java', 'JSESSIONID')}\n${balancer('node', 'connect.sid')}
        ProxyPass /java/ balancer://java/java/
        ProxyPass / balancer://node/`);

      const sha256 = (bytes: Buffer) => createHash('sha256').update(bytes).digest('hex');
      const body = randomBytes(50 * 2 ** 20);
      const chunked = open(front, '/files/', { method: 'PUT' });
      chunked.write(body);
      for (const answer of [
        await answerTo(chunked.end()),
        await ask(front, '/files/', { method: 'PUT', body }),
      ])
        expect(answer.text).toBe(`${sha256(body)} ${body.length}`);
      const blocks = Array.from({ length: 50 }, (_, index) => Buffer.alloc(2 ** 20, `block ${index}`));
      expect(sha256((await ask(front, '/files/50')).bytes)).toBe(sha256(Buffer.concat(blocks)));

      const [victim, survivor] = nodes as [(typeof nodes)[0], (typeof nodes)[0]];
      const visitors = [];
      for (const target of ['/shop/', '/java/']) {
        let each = visitor();
        for (
          await each.visit(front, target);
          !each.cookie.endsWith(`.${victim.route}`);
          await each.visit(front, target)
        )
          each = visitor();
        const before = await survivor.call('readMBean', {
          objectName: `com.springsource.server:type=Connector,name=ajp-${survivor.ajp}`,
        });
        for (const expected of ['2', '3', '4']) expect(await each.visit(front, target)).toBe(expected);
        expect(
          await survivor.call('readMBean', {
            objectName: `com.springsource.server:type=Connector,name=ajp-${survivor.ajp}`,
          }),
        ).toEqual(before);
        visitors.push([each, target] as const);
      }
      // The other node's copy must not count once it is out of date.
      for (const [each, target] of visitors)
        expect([await each.visit(survivor.port, target), await each.visit(front, target)]).toEqual([
          '5',
          '6',
        ]);
      victim.child.kill('SIGKILL');
      await victim.ended;
      for (const [each, target] of visitors)
        expect([await each.visit(front, target), await each.visit(front, target)]).toEqual(['7', '8']);
      const [java] = visitors[1]!;
      await java.visit(front, '/java/?out');
      expect(await java.visit(front, '/java/')).toBe('1');
    },
  );

  test('farms a deployment, an update and an undeploy to every node, and to one that was away or comes later', async () => {
    const redis = await startRedis();
    const [north, south] = [
      await startServer(nodeConfig(redis.url, 'north')),
      await startServer(nodeConfig(redis.url, 'south')),
    ];
    const folder = folderNamed('shop', answering('shop', 'one'));
    await north.act('deployToFarm', { path: folder });
    await north.act('deployToFarm', { path: await zipNamed('docs.war', { 'index.html': 'docs' }) });
    await expect
      .poll(async () => [await south.text('/shop/'), await south.text('/docs/')])
      .toEqual(['one', 'docs']);
    expect(
      await north.call('deployToFarm', { path: writeFiles(folder, nodeApp('shop', 'throw 1')) }),
    ).toMatchObject({ problem: { code: 'SPDE3030E' } });
    await south.server.stop();
    expect((await north.act('listNodes', {})).map(({ jvmRoute }) => jvmRoute)).toEqual(['north']);
    await north.act('deployToFarm', { path: writeFiles(folder, answering('shop', 'two')) });
    await north.undeploy('docs.war');

    const [back, late] = [await startServerIn(south.home), await startServer(nodeConfig(redis.url, 'west'))];
    for (const node of [back, late])
      expect([await node.text('/shop/'), await node.list()]).toMatchObject([
        'two',
        [{ name: 'shop', origin: 'Farm' }],
      ]);
    await expect
      .poll(() => north.act('listNodes', {}))
      .toMatchObject(
        ['north', 'south', 'west'].map((jvmRoute) => ({
          jvmRoute,
          applications: [{ name: 'shop', state: 'ACTIVE' }],
        })),
      );
    expect((await north.info('shop')).revisions).toHaveLength(2);
    await late.undeploy('shop');
    await expect.poll(async () => [await north.list(), await back.list()]).toEqual([[], []]);
  });

  test('warns of the options that a farm does not act on, and deploys', async () => {
    const node = await spawnServer(makeHome(scratch(), nodeConfig((await startRedis()).url, 'north')));
    const folder = folderNamed('shop', answering('shop', 'one'));
    const { status, stderr } = await node.cli('deploy', '--farm', '--replace', '--unset', 'TEA', folder);
    expect([status, ...stderr.trim().split('\n')]).toEqual([
      0,
      "<SPKB3001W> The option '--replace' has no effect.",
      "<SPKB3001W> The option '--unset' has no effect.",
    ]);
    expect(await node.cli('deploy', '--farm', folder)).toMatchObject({ status: 0, stderr: '' });
  });

  test.for(['killed', 'frozen'])(
    'keeps serving while Redis is %s, says so, and writes its sessions back',
    async (fate) => {
      const redis = await startRedis();
      const [north, south] = [
        await startServer(nodeConfig(redis.url, 'north')),
        await startServer(nodeConfig(redis.url, 'south')),
      ];
      await north.act('deployToFarm', { path: folderNamed('shop', counting('shop')) });
      await expect.poll(south.list).toHaveLength(1);
      const ann = visitor();
      await ann.visit(north.port(), '/shop/');
      redis.child.kill(fate === 'killed' ? 'SIGKILL' : 'SIGSTOP');
      try {
        expect([await ann.visit(north.port(), '/shop/'), await ann.visit(north.port(), '/shop/')]).toEqual([
          '2',
          '3',
        ]);
        expect([north.logged('SPSC3010W').length, north.server.info.cluster!.isConnected]).toEqual([
          1,
          false,
        ]);
        expect(await north.call('undeploy', { name: 'shop' })).toMatchObject({
          problem: { code: 'SPSC3011E' },
        });
        await expect.poll(() => south.logged('SPSC3010W')).toHaveLength(1);
      } finally {
        redis.child.kill('SIGCONT');
      }
      if (fate === 'killed') await redis.ended.then(() => startRedis(redis.port));
      await expect.poll(() => [north, south].map((node) => node.logged('SPSC3009I').length)).toEqual([2, 2]);
      await north.act('listNodes', {});
      expect(await ann.visit(south.port(), '/shop/')).toBe('4');
    },
  );
});
