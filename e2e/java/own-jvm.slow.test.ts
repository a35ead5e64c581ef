import { beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { visitor } from '../support/cluster';
import { deployerConfig } from '../support/home';
import { compile, lacksJdk, servlet, warOf, type Classes } from '../support/java';
import { h2Library, LEDGERS } from '../support/java-data';
import { startLoad } from '../support/load';
import { zipNamed } from '../support/scratch';
import { startServer, type TestServer } from '../support/test-server';

const FILL =
  'static final List<byte[]> KEPT = new ArrayList<>(); static int fill() { while (true) KEPT.add(new byte[100_000]); }';
const withMembers = (source: string, members: string) => source.replace(/}$/, `${members} }`);

describe.skipIf(lacksJdk())('a JVM', { timeout: 120_000 }, () => {
  let classes: Classes;
  beforeAll(async () => {
    classes = await compile(
      {
        ...LEDGERS,
        'calm.Page': servlet('ProcessHandle.current().pid()'),
        'wild.Page': withMembers(
          servlet(`switch (request.getPathInfo()) {
            case "/exit" -> leave();
            case "/fill" -> fill();
            case "/huge" -> new long[1 << 28].length;
            default -> System.getenv("CUP") + " " + System.getProperty("tea") + " " + System.getProperty("dm.data.dir");
          }`),
          `${FILL} int leave() { System.exit(4); return 0; }`,
        ),
        'greedy.Page': withMembers(servlet('"greedy"', 'fill();'), FILL),
        'leaking.Page': withMembers(
          servlet(
            '"leaking"',
            'new Timer().schedule(new TimerTask() { public void run() { fill(); } }, 1500);',
          ),
          FILL,
        ),
        'cart.Page': withMembers(
          servlet('count(request.getSession())'),
          `int count(HttpSession session) {
            int visits = 1 + (session.getAttribute("visits") instanceof Integer earlier ? earlier : 0);
            session.setAttribute("visits", visits);
            return visits;
          }`,
        ),
      },
      await h2Library(),
    );
  }, 180_000);

  const war = (name: string, files = {}) => zipNamed(`${name}.war`, warOf(classes(name), files));
  const stateOf = async (server: TestServer, name: string) => (await server.info(`${name}.war`)).state;
  const texts = (server: TestServer, code: string) =>
    server.logged(code).map(({ text }) => text.split('\n')[0]);

  test("of a WAR's own takes its settings, and its System.exit and its lack of memory touch no other application", async () => {
    const server = await startServer();
    await server.deploy(await war('calm'));
    const pid = await server.text('/calm/');
    const load = startLoad(1, async (options) =>
      expect((await server.ask('/calm/', options)).text).toBe(pid),
    );
    const settings = { memoryLimitMb: 128, env: { CUP: 'big' }, javaOptions: ['-Dtea=assam'] };
    const { dataDirectory } = await server.act('deploy', { path: await war('wild'), settings });
    for (const [index, page] of ['exit', 'fill'].entries()) {
      expect(await server.text('/wild/')).toBe(`big assam ${dataDirectory}`);
      await server.ask(`/wild/${page}`);
      await expect.poll(() => server.logged('SPDE3070I')).toHaveLength(index + 1);
    }
    expect([...texts(server, 'SPDE3032E'), ...texts(server, 'SPDE3035E')]).toEqual([
      "'wild.war' stopped unexpectedly with exit code 4. It called System.exit.",
      "'wild.war' ran out of memory. Its JVM ran out of Java heap space. Its limit is 128 MB.",
    ]);
    expect((await load.stop()).faults).toEqual([]);
    await server.undeploy('wild.war');
    expect(server.state().regions.map(({ name }) => name)).toEqual(['JVM']);
  });

  test('of its own is entered, replaced and left with each session and each row', async () => {
    const server = await startServer();
    const cart = await war('cart');
    await server.deploy(cart);
    await server.deploy(await war('eager', await h2Library()));
    await server.text('/eager/?assam');
    const [ann, absent] = [visitor(), visitor()];
    await absent.visit(server.port(), '/cart/');
    let visits = 0;
    const load = startLoad(1, async () =>
      expect(await ann.visit(server.port(), '/cart/')).toBe(String(++visits)),
    );

    await server.act('configure', { name: 'cart.war', settings: { env: { CUP: 'big' } } });
    expect((await server.deploy(cart)).handover).toBeUndefined();
    await server.act('configure', { name: 'cart.war', settings: { env: { CUP: null } } });
    await expect.poll(() => server.state().regions).toHaveLength(1);
    expect((await load.stop()).faults).toEqual([]);
    expect(await absent.visit(server.port(), '/cart/')).toBe('2');

    await server.act('configure', { name: 'eager.war', settings: { memoryLimitMb: 256 } });
    await server.text('/eager/?oolong');
    expect((await server.act('restartApplication', { name: 'eager.war' })).handover).toBeDefined();
    expect(await server.text('/eager/')).toBe('assam oolong');
  });

  test('that is shared and runs out of memory says so, and brings back all but the application that keeps filling it', async () => {
    vi.stubEnv('JAVA_OPTS', `${process.env.JAVA_OPTS} -Xmx128m`);
    onTestFinished(() => void vi.unstubAllEnvs());
    const server = await startServer(deployerConfig({ supervision: { restarts: 1, firstDelaySeconds: 0 } }));
    const untilCalmIsBack = async (times: number) => {
      await expect.poll(() => server.logged('SPDE3140E').length).toBeGreaterThanOrEqual(times);
      await expect.poll(() => server.ask('/calm/').then(({ status }) => status)).toBe(200);
    };
    await server.deploy(await war('wild'));
    await server.deploy(await war('calm'));
    await server.ask('/wild/huge');
    await untilCalmIsBack(2);
    await server.undeploy('wild.war');

    expect((await server.refuse(await war('greedy'))).code).toBe('SPDE3035E');
    await untilCalmIsBack(3);
    expect(texts(server, 'SPDE3140E').at(-1)).toBe(
      "'calm.war' went down when the JVM that it shares ran out of Java heap space. The likely cause is 'greedy.war'.",
    );
    await server.deploy(await war('leaking'));
    await expect.poll(() => stateOf(server, 'leaking')).toBe('FAILED');
    await untilCalmIsBack(5);
    expect([...texts(server, 'SPDE3035E'), ...texts(server, 'SPDE3037E')].join()).not.toContain('calm');
  });
});
