import { readFileSync } from 'node:fs';
import path from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { explain } from '../../server-core/api/message';
import { bundleFiles } from '../support/bundles';
import { writeFiles, zipOf } from '../support/files';
import { connectorConfig, makeHome } from '../support/home';
import { ask, freePort } from '../support/http';
import { GIVEN_PORT, jarOf, main, manifestOf } from '../support/jars';
import { compile, lacksJdk, type Classes } from '../support/java';
import { startLoad } from '../support/load';
import { isRunning } from '../support/machine';
import { fileNamed, folderNamed, scratch, zipNamed } from '../support/scratch';
import { spawnServer } from '../support/spawned-server';
import { startServer, startServerIn } from '../support/test-server';

describe.skipIf(lacksJdk())('an executable jar', () => {
  let classes: Classes;
  beforeAll(async () => {
    const append = (file: string, text: string) =>
      `try (var out = new FileWriter(${file}, true)) { out.write(${text}); }`;
    classes = await compile({
      'plain.Main': main(
        `serve(${GIVEN_PORT}, exchange -> System.getProperty("tea") + " " + System.getenv("CUP"));`,
      ),
      'fixed.Main': main(
        `new java.net.ServerSocket(0); serve(Integer.getInteger("own"), exchange -> "fixed");`,
      ),
      'ledger.Main': main(`Runtime.getRuntime().addShutdownHook(new Thread(() -> {
          try { ${append('"ledger.txt"', '"closed "')} } catch (IOException error) {}
        }));
        serve(${GIVEN_PORT}, exchange -> {
          ${append('"ledger.txt"', '"entry "')}
          return java.nio.file.Files.readString(java.nio.file.Path.of("ledger.txt"));
        });`),
      'counter.Main': main(
        `java.lang.management.ManagementFactory.getPlatformMBeanServer()
          .registerMBean(new Counter(), new ObjectName("shop:type=Counter"));
        serve(${GIVEN_PORT}, exchange -> { System.exit(7); return null; });`,
        `public interface CounterMBean { int getCount(); }
        public static class Counter implements CounterMBean { public int getCount() { return 3; } }`,
      ),
      'worker.Main': `public class Main { public static void main(String[] args) throws Exception {
        while (!new File(System.getenv("DM_DATA_DIR"), "go").exists()) Thread.sleep(200);
        plain.Main.main(args);
      } }`,
      'thin.Main':
        'public class Main { public static void main(String[] args) throws Exception { plain.Main.main(args); } }',
      'forking.Main': main(`String java = ProcessHandle.current().info().command().get();
        new ProcessBuilder(java, "-Down=" + Integer.getInteger("own"), "-cp", "forking.jar", "fixed.Main").start().waitFor();`),
      'wiki.Main': main(`new java.net.ServerSocket(Integer.getInteger("server.port"));
        serve(Integer.getInteger("http.port"), exchange -> {
          if (exchange.getRequestURI().getPath().equals("/")) exchange.getResponseHeaders().add("Location", "/wiki/");
          return exchange.getRequestURI();
        });`),
      'tool.Main': main('System.out.println("usage: tool FILE");'),
    });
  }, 180_000);

  test('on a port of its own is found there and replaced by handover; the port of the server is traded for another', async () => {
    const [own, servers] = [await freePort(), await freePort()];
    const server = await startServer(connectorConfig({ port: servers }));
    const jar = await zipNamed('fixed.jar', jarOf(classes, 'fixed'));
    await server.act('deploy', { path: jar, settings: { javaOptions: [`-Down=${own}`] } });
    const load = startLoad(2, async (options) =>
      expect((await server.ask('/fixed/', options)).text).toBe('fixed'),
    );
    expect((await server.deploy(jar)).handover?.reason).toBe(`It listens on port ${own}.`);
    expect((await ask(own, '/')).text).toBe('fixed');

    const settings = { javaOptions: [`-Down=${servers}`] };
    const { warnings } = await server.act('configure', { name: 'fixed.jar', settings });
    expect(warnings).toMatchObject([{ code: 'SPDE3145W', inserts: { port: servers } }]);
    expect((await server.deploy(jar)).handover).toBeUndefined();
    expect((await load.stop()).faults).toEqual([]);
  });

  test('whose server is in a child process is found, and replaced by handover', async () => {
    const [server, own] = [await startServer(), await freePort()];
    const jar = await zipNamed('forking.jar', { ...jarOf(classes, 'forking'), ...classes('fixed') });
    await server.act('deploy', { path: jar, settings: { javaOptions: [`-Down=${own}`] } });
    expect((await server.deploy(jar)).handover?.reason).toBe(`It listens on port ${own}.`);
    expect(await server.text('/forking/')).toBe('fixed');
  });

  test('may open the given port twice, and may live below a path that is its own name', async () => {
    const server = await startServer();
    await server.deploy(await zipNamed('wiki.jar', jarOf(classes, 'wiki')));
    expect((await server.ask('/wiki/')).headers.location).toBe('/wiki/');
    expect((await server.ask('/wiki/')).headers.location).toBeUndefined();
    expect(await server.text('/wiki/page')).toBe('/wiki/page');
  });

  test('that serves no HTTP is a worker, and gets its address if it listens later', async () => {
    const server = await startServer();
    const worker = await server.deploy(
      await zipNamed('worker.jar', { ...jarOf(classes, 'worker'), ...classes('plain') }),
    );
    expect(worker).toMatchObject({ state: 'ACTIVE', contextPath: undefined, hostName: undefined });
    writeFiles(worker.dataDirectory!, { go: '' });
    await expect.poll(() => server.text('/worker/')).toBe('null null');
    expect((await server.info('worker.jar')).contextPath).toBe('/worker');
  });

  test('keeps the files that it writes, and runs its shutdown hooks, through a redeploy and a restart of the server', async () => {
    const server = await startServer();
    const jar = await zipNamed('ledger.jar', jarOf(classes, 'ledger'));
    await server.deploy(jar);
    await server.text('/ledger/');
    expect((await server.deploy(jar)).handover).toBeDefined();
    expect(await server.text('/ledger/')).toBe('entry closed entry ');
    await server.server.stop();
    const again = await startServerIn(server.home);
    await expect.poll(() => again.text('/ledger/')).toBe('entry closed entry closed entry ');
  });

  test('takes variables and options, and quotes one that Java refuses', async () => {
    const server = await spawnServer(makeHome(scratch()));
    const jar = await zipNamed('plain.jar', jarOf(classes, 'plain'));
    await server.cli(
      'deploy',
      jar,
      '--java-option',
      '-Dtea=earl grey',
      '--java-option=-Xss1m',
      '--env',
      'CUP=big',
    );
    expect((await ask(server.port, '/plain/')).text).toBe('earl grey big');
    expect((await server.cli('configure', 'plain.jar')).stdout).toContain('Java option: -Dtea=earl grey\n');
    expect(
      (await server.cli('configure', 'plain.jar', '--java-option', '-XX:+NoSuchThing')).stderr,
    ).toContain("The JVM of 'plain.jar' did not start. Unrecognized VM option 'NoSuchThing'");
    expect((await server.cli('configure', 'plain.jar', '--java-option', 'Main')).status).toBe(2);
    await server.cli('configure', 'plain.jar', '--no-java-option');
    expect((await ask(server.port, '/plain/')).text).toBe('null big');

    const beans = await server.call('listMBeans', { pattern: '*:type=Region,*' });
    const pids = [...JSON.stringify(beans).matchAll(/pid=(\d+)/g)].map(([, pid]) => Number(pid));
    expect(pids.some(isRunning)).toBe(true);
    server.child.kill('SIGKILL');
    await expect.poll(() => pids.some(isRunning), { message: 'no orphan' }).toBe(false);
  });

  test('has MBeans, charts, threads in a dump and a debugger, and is started again after System.exit', async () => {
    const server = await startServerIn(makeHome(scratch()), { debugPort: 0 });
    for (const name of ['one.jar', 'two.jar'])
      await server.deploy(await zipNamed(name, jarOf(classes, 'counter')));
    const names = JSON.stringify(await server.act('listMBeans', {}));
    for (const name of [
      'shop:type=Counter"',
      'shop:type=Counter,jvm=two.jar',
      'java.lang:type=Memory,jvm=one.jar',
    ])
      expect(names).toContain(name);
    expect(await server.act('readMBean', { objectName: 'shop:type=Counter,jvm=two.jar' })).toMatchObject({
      attributes: { Count: 3 },
    });
    const memory = async () =>
      (await server.act('readSamples', { name: 'one.jar' })).at(-1)?.memoryBytes ?? 0;
    await expect.poll(memory).toBeGreaterThan(10e6);
    expect(server.state().regions.map(({ inspectorUrl }) => inspectorUrl)).toEqual(
      Array(2).fill(expect.stringMatching(/^jdwp:\/\/127\.0\.0\.1:\d+$/)),
    );

    await server.ask('/one/');
    await expect.poll(() => server.logged('SPDE3070I')).toHaveLength(1);
    expect(server.logged('SPDE3032E').map(({ text }) => text)).toEqual([
      expect.stringContaining("'one.jar' stopped unexpectedly with exit code 7. It called System.exit."),
    ]);
    await expect.poll(() => server.logged('SPFF0002I')).toHaveLength(1);
    expect(readFileSync(path.join(server.dumps()[0]!, 'stacks.txt'), 'utf8')).toMatch(
      /two\.jar 0, .*\n[^]*HTTP-Dispatcher/,
    );
  });

  test('runs unpacked, behind a launch script, and with the jars of its Class-Path; a bundle stays a bundle', async () => {
    const server = await startServer();
    const thin = await zipOf(jarOf(classes, 'thin', { 'Class-Path': 'lib/my%20plain.jar lib/gone.jar' }));
    const distribution = { 'thin.jar': thin, 'lib/my plain.jar': await zipOf(classes('plain')) };
    const script = Buffer.from('#!/bin/sh\nexec java -jar "$0"\n');
    for (const [name, artifact] of Object.entries({
      unpacked: folderNamed('unpacked', jarOf(classes, 'plain')),
      thin: path.join(folderNamed('target', distribution), 'thin.jar'),
      zipped: await zipNamed('zipped.zip', distribution),
      scripted: fileNamed('scripted.jar', Buffer.concat([script, await zipOf(jarOf(classes, 'plain'))])),
    })) {
      await server.deploy(artifact);
      expect(await server.text(`/${name}/`), name).toBe('null null');
    }
    expect((await server.refuse(fileNamed('alone.jar', thin))).text).toContain("needs 'lib/my plain.jar'");
    const bundle = bundleFiles('both', { 'Main-Class': 'plain.Main' }, classes('plain'));
    expect((await server.deploy(await zipNamed('both.jar', bundle))).type).toBe('bundle');
  });

  test('that is a tool, lacks its class, or is for a later Java is refused with the reason', async () => {
    const server = await startServer();
    const tool = await server.refuse(await zipNamed('tool.jar', jarOf(classes, 'tool')));
    expect(tool).toMatchObject({ code: 'SPDE3142E', detail: 'usage: tool FILE' });
    expect(explain(tool).cause).toContain('command-line tool');
    expect(
      (await server.refuse(await zipNamed('a.jar', manifestOf({ 'Main-Class': 'a.Ghost' })))).text,
    ).toContain('a.Ghost');
    const future = Buffer.from(classes('tool')['tool/Main.class']!).fill(143, 7, 8);
    expect(
      (await server.refuse(await zipNamed('a.jar', { ...jarOf(classes, 'tool'), 'tool/Main.class': future })))
        .text,
    ).toContain('was compiled for Java 99');
  });
});
