import { createHash, randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { describe, expect, test } from 'vitest';
import type { ServerInfo } from '../../server-core/api/server-state';
import { counting, hashing, nodeApp, requireOwn } from '../support/apps';
import { nodeConfig, startCluster, visitor } from '../support/cluster';
import { writeFiles } from '../support/files';
import { makeHome } from '../support/home';
import { answerTo, ask, open } from '../support/http';
import { lacksProgram } from '../support/machine';
import { lacksApache, startApache, startRedis } from '../support/peers';
import { folderNamed, scratch, zipNamed } from '../support/scratch';
import { spawnServer } from '../support/spawned-server';
import { startServer } from '../support/test-server';

const JSP = `<% if (request.getParameter("out") != null) { session.invalidate(); return; }
  Integer visits = (Integer) session.getAttribute("visits"); session.setAttribute("visits", visits = visits == null ? 1 : visits + 1); %><%= visits %>`;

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

test('a WebSocket handshake finds its session, though it has no response to give the middleware', async () => {
  const server = await startServer();
  const script = `const sessions = ${requireOwn('express-session')}({ secret: 'tea', resave: false, saveUninitialized: false });
    ${requireOwn('express')}().use(sessions, (request, response) => response.end(request.session.user = 'ann')).listen(3000)
      .on('upgrade', (request, socket) => sessions(request, {}, () => socket.end('HTTP/1.1 403 ' + request.session.user + '\\r\\n\\r\\n')));`;
  await server.deploy(folderNamed('chat', nodeApp('chat', script)));
  const ann = visitor();
  await ann.visit(server.port(), '/chat/');
  const headers = { cookie: ann.cookie, connection: 'upgrade', upgrade: 'websocket' };
  const [refusal] = await once(open(server.port(), '/chat/', { headers }).end(), 'response');
  expect(refusal.resume().statusMessage).toBe('ann');
});

describe.skipIf(['redis-server', 'redis-cli'].some(lacksProgram))('a cluster', () => {
  test("remembers a logout for as long as another node's copy of the session would last", async () => {
    const { redis, north } = await startCluster();
    const month = 30 * 24 * 60 * 60;
    const files = counting('shop');
    const script = String(files['server.js']).replace(
      'resave:',
      `cookie: { maxAge: ${1000 * month} }, resave:`,
    );
    await north.deploy(folderNamed('shop', { ...files, 'server.js': script }));
    const ann = visitor();
    await ann.visit(north.port(), '/shop/');
    await ann.visit(north.port(), '/shop/out');
    const key = await redis.send('KEYS', '*:session:*');
    expect(await redis.send('GET', key)).toBe('');
    expect(Number(await redis.send('TTL', key))).toBeCloseTo(month, -3);
  });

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

  test('gives a Redis that has lost its data the sessions that are only read', async () => {
    const { redis, north, south } = await startCluster();
    await Promise.all([north, south].map((node) => node.deploy(folderNamed('shop', counting('shop')))));
    const ann = visitor();
    await ann.visit(north.port(), '/shop/');
    await redis.send('FLUSHALL');
    await ann.visit(north.port(), '/shop/a-page-that-changes-nothing');
    expect(await ann.visit(south.port(), '/shop/')).toBe('2');
  });

  test.for(['killed', 'frozen'])(
    'keeps serving while Redis is %s, says so, and writes its sessions back',
    async (fate) => {
      const { redis, north, south } = await startCluster();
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
