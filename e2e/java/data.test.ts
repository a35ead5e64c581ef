import { existsSync, readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { JavaApplication } from '../../server-core/runtimes/common/java-application';
import { bundleFiles, serving } from '../support/bundles';
import { readFiles, type Files } from '../support/files';
import { freePort } from '../support/http';
import { activator, compile, lacksJdk, servlet, warOf, withActivator, type Classes } from '../support/java';
import { h2Library, LEDGERS } from '../support/java-data';
import { folderNamed, zipNamed } from '../support/scratch';
import { startServer, startServerIn } from '../support/test-server';

const PORT_OF_BUNDLE = 'Integer.parseInt(context.getBundle().getHeaders().get("Port"))';
const bind = (port: string) =>
  `new java.net.ServerSocket(${port}, 1, java.net.InetAddress.getLoopbackAddress())`;

/** Gives how to ask the latest revision of an application why a second one could not run beside it. */
function followStarts() {
  const starts = vi.spyOn(JavaApplication.prototype, 'finishStart');
  onTestFinished(() => starts.mockRestore());
  return (name: string) =>
    (starts.mock.contexts as JavaApplication[])
      .findLast(({ context }) => context.application.name === name)!
      .findExclusiveUse();
}

describe.skipIf(lacksJdk())('what a Java application writes and holds', () => {
  let classes: Classes;
  let h2: Files;
  beforeAll(async () => {
    h2 = await h2Library();
    classes = await compile(
      {
        ...LEDGERS,
        'does.Page': servlet('act(String.valueOf(request.getQueryString()))').replace(
          /}$/,
          `Object act(String action) throws Exception {
            switch (action) {
              case "log" -> new FileWriter(System.getProperty("catalina.base") + "/logs/app.log").append("logged").close();
              case "io" -> new FileWriter("io.txt").append("kept").close();
              case "nio" -> java.nio.file.Files.writeString(java.nio.file.Path.of("nio.txt"), "kept");
              case "read" -> new RandomAccessFile("io.txt", "r").close();
              case "any" -> ${bind('0')};
              case "run" -> new ProcessBuilder(ProcessHandle.current().info().command().get(), "-Xlog:gc:file=gc.txt", "-version").start().waitFor();
              case "exit" -> System.exit(3);
            }
            return getServletContext().getInitParameter("dm.data.dir") + " " + getServletContext().getAttribute("dm.data.dir");
          } }`,
        ),
        'counts.Activator': activator(
          `try (var out = new FileWriter(context.getDataFile("starts"), true)) { out.write("x"); }`,
        ),
        'listens.Activator': activator(
          `try { socket = ${bind(PORT_OF_BUNDLE)}; } catch (IOException error) { error.printStackTrace(); }`,
          'if (socket != null) socket.close();',
        ).replace(/}$/, 'java.net.ServerSocket socket; }'),
      },
      h2,
    );
  }, 180_000);

  test('stays through System.exit, an undeploy, a stop and -clean, with what an earlier release left (field case 30)', async () => {
    const left = 'work/jvm/0123456789ab';
    const first = await startServer({
      [`${left}/db/old.txt`]: 'old',
      [`${left}/db/both.txt`]: 'older',
      [`${left}/equinox/org.eclipse.osgi/7/data/notes`]: 'notes',
      [`${left}/equinox/org.eclipse.osgi/framework.info`]: '',
      [`${left}/01234567-0123-0123-0123-0123456789ab/index_jsp.class`]: '',
      'data/_jvm/db/both.txt': 'newer',
    });
    const data = (name: string) => path.join(first.home, 'data', name);
    const counting = (name: string, headers = {}, imports = '') =>
      bundleFiles(name, { ...withActivator('counts', imports), ...headers }, classes('counts'));
    await first.addToRepository('shared.jar', counting('shared', { 'Export-Package': 'shared' }));
    const bundle = await zipNamed('own.jar', counting('own', {}, 'shared'));
    await first.deploy(bundle);
    await first.deploy(bundle);
    await first.act('rollback', { name: 'own' });
    await first.undeploy('own');

    await first.deploy(await zipNamed('a.war', warOf(classes('does'))));
    expect(await first.text('/a/?log')).toBe(`${data('a.war')} ${data('a.war')}`);
    expect(readdirSync(data('a.war'))).toEqual([]);
    await first.ask('/a/?io');
    await first.ask('/a/?exit');
    await first.server.stop();

    const second = await startServerIn(first.home, { clean: true });
    expect(await second.list()).toEqual([]);
    await second.deploy(bundle);
    await second.server.stop();
    expect(readFileSync(data('own/bundles/own/starts'), 'utf8')).toBe('xxxx');
    const lasting = Object.entries(readFiles(data('_jvm'))).map(([name, bytes]) => [name, String(bytes)]);
    expect(Object.fromEntries(lasting)).toEqual({
      'io.txt': 'kept',
      'logs/app.log': 'logged',
      'bundles/shared/starts': expect.stringMatching(/^xx+$/),
      'db/old.txt': 'old',
      'db/both.txt': 'newer',
      'recovered/0123456789ab/db/both.txt': 'older',
      'recovered/0123456789ab/bundle-7/notes': 'notes',
    });
    expect(readFiles(path.join(first.home, 'work/jvm'))).toEqual({});
  });

  test('is put down to that application alone, and freed when it stops', async () => {
    const useOf = followStarts();
    const server = await startServer();
    const deployWar = async (name: string, files: Files) =>
      server.deploy(await zipNamed(`${name}.war`, files));
    for (const name of ['io', 'nio', 'run', 'idle']) await deployWar(name, warOf(classes('does')));
    for (const name of ['eager', 'lazy']) await deployWar(name, warOf(classes(name), h2));
    for (const target of [
      'io/?io',
      'nio/?nio',
      'run/?run',
      'idle/?log',
      'idle/?read',
      'idle/?any',
      'lazy/?a',
      'eager/?a',
    ])
      expect((await server.ask(`/${target}`)).status).toBe(200);
    const uses = ['io', 'nio', 'run', 'idle', 'eager', 'lazy'].map((name) => useOf(`${name}.war`));
    expect(await Promise.all(uses)).toEqual([
      "It has written 'io.txt' in the JVM's working directory.",
      "It has written 'nio.txt' in the JVM's working directory.",
      expect.stringMatching(/^It runs native code or other programs, which may have changed '/),
      undefined,
      `It holds a lock on '${path.join('data', 'eager.mv.db')}'.`,
      `It has taken a lock on '${path.join('data', 'lazy.mv.db')}'.`,
    ]);

    await server.act('stopApplication', { name: 'eager.war' });
    await server.act('startApplication', { name: 'eager.war' });
    expect(await server.text('/eager/')).toBe('a');

    const port = await freePort();
    const listening = bundleFiles(
      'ears',
      { ...withActivator('listens'), Port: String(port) },
      classes('listens'),
    );
    const folder = folderNamed('ears', listening);
    await server.deploy(folder);
    expect(await useOf('ears')).toBe(`It listens on port ${port}.`);
    expect(await server.call('deploy', { path: folder, settings: { redeploy: 'overlap' } })).toMatchObject({
      problem: { code: 'SPDE3120E', reason: expect.stringMatching(/^java\.net\.BindException/) },
    });
  });
});

test("a Node bundle's data folder is DM_DATA_DIR", async () => {
  const server = await startServer();
  await server.deploy(folderNamed('notes', serving('notes', 'process.env.DM_DATA_DIR')));
  const folder = path.join(server.home, 'data', 'notes');
  expect([await server.text('/notes/'), existsSync(folder)]).toEqual([folder, true]);
});
