import { readFileSync } from 'node:fs';
import path from 'node:path';
import { beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { answering, constraint } from '../support/apps';
import { bundleFiles, planText } from '../support/bundles';
import { writeFiles } from '../support/files';
import { deployerConfig, makeHome } from '../support/home';
import {
  activator,
  compile,
  lacksJdk,
  servlet,
  warOf,
  webXml,
  withActivator,
  type Classes,
} from '../support/java';
import { isRunning } from '../support/machine';
import { actAs } from '../support/platform';
import { fileNamed, folderNamed, scratch, zipNamed } from '../support/scratch';
import { spawnServer } from '../support/spawned-server';
import { startServer, type TestServer } from '../support/test-server';

const page = { 'index.jsp': 'up' };

function setVariable(name: string, value: string) {
  vi.stubEnv(name, value);
  onTestFinished(() => void vi.unstubAllEnvs());
}

test.for([
  ['PATH', 'there is no java on the PATH'],
  ['JAVA_HOME', 'which has no bin/java'],
] as const)(
  'with no Java in %s, a WAR or a bundle says what to install, and Node carries on',
  async ([variable, words]) => {
    const server = await startServer();
    actAs({ jdkFolders: () => [] });
    setVariable('JAVA_HOME', '');
    setVariable(variable, scratch());
    const bundle = bundleFiles('a', {}, { 'a/B.class': '' });
    for (const artifact of [
      await zipNamed('a.war', { 'views/a.JSP': '' }),
      await zipNamed('a.war', { 'WEB-INF/classes/a/B.class': '' }),
      await zipNamed('a.war', { 'WEB-INF/lib/x.jar': '' }),
      await zipNamed('a.war', webXml('<servlet/>')),
      await zipNamed(
        'form.zip',
        webXml(`${constraint('/*', 'admin')}<login-config><auth-method>FORM</auth-method></login-config>`),
      ),
      await zipNamed('a.war', { 'META-INF/context.xml': '<Context><Valve className="a.B"/></Context>' }),
      await zipNamed('a.jar', bundle),
    ])
      expect(await server.refuse(artifact)).toMatchObject({
        code: 'SPDE3003E',
        reason: expect.stringContaining(words),
      });
    await server.deploy(folderNamed('node', answering('node', 'fine')));
    expect([await server.text('/node/'), server.revisions().length]).toEqual(['fine', 1]);
  },
);

describe.skipIf(lacksJdk())('what goes wrong in Java', () => {
  let classes: Classes;
  beforeAll(async () => {
    classes = await compile({
      'fine.Activator': activator(''),
      'throwing.Activator': activator('throw new IllegalStateException("no tea");'),
      'hanging.Activator': activator('brew();').replace(
        /}$/,
        'void brew() throws Exception { Thread.sleep(Long.MAX_VALUE); } }',
      ),
      'leaving.Activator': activator('System.exit(3);'),
      'leaving.Page': servlet('leave()').replace(/}$/, 'int leave() { System.exit(4); return 0; } }'),
      'locking.Activator': activator(`var both = new java.util.concurrent.CountDownLatch(2);
        for (var locks : List.of(List.of("a", "b"), List.of("b", "a")))
          new Thread(() -> cross(locks.get(0), locks.get(1), both), "takes " + locks.get(0)).start();`).replace(
        /}$/,
        `void cross(Object one, Object other, java.util.concurrent.CountDownLatch both) {
          synchronized (one) { both.countDown(); while (both.getCount() > 0); synchronized (other) {} } } }`,
      ),
    });
  }, 180_000);

  const bundle = (name: string, identity = name) => bundleFiles(identity, withActivator(name), classes(name));
  const stateOf = async (server: TestServer, name: string) => (await server.info(name)).state;

  test('an activator that throws or hangs, a broken web.xml and classes for a later Java each name the cause', async () => {
    const server = await startServer(deployerConfig({ deploymentTimeoutSeconds: 4 }));
    const folder = folderNamed('app', bundle('fine', 'app'));
    await server.deploy(folder);
    const thrown = await server.refuse(writeFiles(folder, bundle('throwing', 'app')));
    expect(thrown).toMatchObject({ code: 'SPDE0029E', reason: 'java.lang.IllegalStateException: no tea' });
    expect(thrown.detail).toMatch(/throwing\.Activator\.start\(Activator\.java:\d/);
    expect(thrown.detail).not.toContain('at org.eclipse');
    expect(await server.refuse(writeFiles(folder, bundle('hanging', 'app')))).toMatchObject({
      code: 'SPDE0040E',
      reason: expect.stringMatching(/running hanging\.Activator\.brew \(Activator\.java:\d+\)/),
    });
    expect(await stateOf(server, 'app')).toBe('ACTIVE');

    const refuseWar = async (files: object) =>
      (await server.refuse(await zipNamed('a.war', { ...page, ...files }))).text;
    expect(await refuseWar(webXml('<servlet>'))).toContain('Line 3');
    expect(
      await refuseWar(
        webXml(
          '<servlet-mapping><servlet-name>ghost</servlet-name><url-pattern>/</url-pattern></servlet-mapping>',
        ),
      ),
    ).toMatch(/Tomcat could not start 'a.war'.*unknown servlet name \[ghost]/);
    expect(await refuseWar({ 'META-INF/context.xml': '<Context>\n<' })).toMatch(/lineNumber: 2/);

    const future = Buffer.from(classes('fine')['fine/Activator.class']!).fill(143, 7, 8);
    expect(await refuseWar(warOf({ 'fine/Activator.class': future }))).toContain(
      'was compiled for Java 99, and the JVM is Java',
    );
    const mixed = { ...bundle('fine'), ...classes('throwing'), 'fine/Activator.class': future };
    expect((await server.refuse(await zipNamed('mixed.jar', mixed))).code).toBe('SPDE3084E');
    expect(await server.call('configure', { name: 'app', settings: { memoryLimitMb: 200 } })).toMatchObject({
      problem: { code: 'SPDE3088E' },
    });
  });

  test('a plan that is not atomic keeps its other members', async () => {
    const server = await startServer();
    for (const name of ['throwing', 'fine']) await server.addToRepository(`${name}.jar`, bundle(name));
    const members = ['throwing', 'fine'].map((name) => `<artifact type="bundle" name="${name}"/>`);
    const { modules } = await server.deploy(
      fileNamed('a.plan', planText('name="a" version="1" scoped="false" atomic="false"', ...members)),
    );
    expect(modules.map(({ problem }) => problem?.code)).toEqual(['SPDE0029E', undefined]);
  });

  test('System.exit is blamed on its caller; other Java applications come back, and Node ones never notice', async () => {
    const server = await startServer(deployerConfig({ supervision: { restarts: 1, firstDelaySeconds: 0 } }));
    await server.deploy(folderNamed('node', answering('node', 'fine')));
    await server.deploy(await zipNamed('other.war', page));
    const refusal = await server.refuse(await zipNamed('leaving.jar', bundle('leaving')));
    expect(refusal.text).toContain("'leaving' called System.exit, and ended the JVM with exit code 3.");
    expect(refusal.detail).toContain('leaving.Activator.start');

    await server.deploy(
      await zipNamed('quits.war', warOf({ 'leaving/Page.class': classes('leaving')['leaving/Page.class']! })),
    );
    for (const outcome of ['ACTIVE', 'FAILED']) {
      await expect.poll(() => server.text('/other/')).toBe('up');
      const earlier = server.logged('SPDE3086E').length;
      await server.ask('/quits/').catch(() => {});
      await expect.poll(() => server.logged('SPDE3086E').length).toBeGreaterThan(earlier);
      await expect.poll(() => stateOf(server, 'quits.war')).toBe(outcome);
    }
    await expect.poll(() => server.text('/other/')).toBe('up');
    expect(server.logged('SPDE3087E').at(-1)!.text).toContain(
      "'other.war' went down when 'quits.war' called System.exit.",
    );
    expect([await server.text('/node/'), server.logged('SPDE3032E')]).toEqual(['fine', []]);
  });

  test('a deadlock is reported with both threads, marks only its application, and its dump has the stacks', async () => {
    const server = await startServer();
    await server.deploy(await zipNamed('fine.jar', bundle('fine')));
    await server.deploy(await zipNamed('locking.jar', bundle('locking')));
    await expect.poll(() => server.logged('SPFF0002I')).toHaveLength(1);
    expect(server.logged('SPCC0000E')[0]!.text).toMatch(
      /'takes a' of 'locking' waits for java\.lang\.String@\w+, which 'takes b' holds, in locking\.Activator\.cross/,
    );
    expect(server.state().regions[0]!.guests).toMatchObject([
      { name: 'fine', isStuck: false },
      { name: 'locking', isStuck: true },
    ]);
    expect(readFileSync(path.join(server.dumps()[0]!, 'stacks.txt'), 'utf8')).toMatch(
      /'takes b' of 'locking' waits.*\n +at locking\.Activator\.cross \(Activator\.java:\d+\)/,
    );
  });

  test('JAVA_OPTS is honoured, and one that Java refuses is quoted', async () => {
    const server = await startServer();
    const war = await zipNamed('a.war', { 'index.jsp': '<%= System.getProperty("tea") %>' });
    setVariable('JAVA_OPTS', '-XX:+NoSuchThing');
    expect((await server.refuse(war)).text).toMatch(/did not start\. Unrecognized VM option 'NoSuchThing'/);
    setVariable('JAVA_OPTS', ' -Xmx200m -Dtea="earl grey\\n"');
    await server.deploy(war);
    expect(await server.text('/a/')).toBe('earl grey\\n');
  });

  test('a JVM that is killed is started again, and one whose server is killed ends', async () => {
    const server = await spawnServer(makeHome(scratch()));
    await server.cli('deploy', await zipNamed('a.war', page));
    const pidOfJvm = async () => {
      const outcome = await server.call('listMBeans', { pattern: '*:type=Region,*' });
      return Number(/pid=(\d+)/.exec(JSON.stringify(outcome))![1]);
    };
    process.kill(await pidOfJvm(), 'SIGKILL');
    await server.untilPrinted(/<SPDE3032E> 'a.war' stopped unexpectedly[^]*<SPDE3070I>/);
    const pid = await pidOfJvm();
    server.child.kill('SIGKILL');
    await expect.poll(() => isRunning(pid)).toBe(false);
  });
});
