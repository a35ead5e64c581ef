/** The command line and the server on a real node.exe, for a user whose name Windows-1252 can't spell. */
import { cpSync, readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { answering, nodeApp } from '../support/apps';
import { bundleFiles } from '../support/bundles';
import { writeFiles, zipOf, type Files } from '../support/files';
import { makeHome } from '../support/home';
import { adminLogin, ask } from '../support/http';
import { GIVEN_PORT, jarOf, main } from '../support/jars';
import { compile, javaRuntime, lacksJdk } from '../support/java';
import { lacksProgram } from '../support/machine';
import { cliScript } from '../support/programs';
import { lacksWindowsJdk, windowsJdk, windowsNode } from './support/programs';
import { openWine, type Wine } from './support/wine';

describe.skipIf(lacksProgram('wine') || lacksProgram('wineserver'))('on Windows', () => {
  let wine: Wine;
  let node: string;
  let user: string;
  let homes = 0;

  beforeAll(async () => {
    node = await windowsNode();
    wine = await openWine();
    user = path.join(wine.driveC, 'users', 'Łukasz');
    return wine.close;
  });

  /** `variables` are set by Node itself, since Wine replaces those that name the user's folders. */
  async function startServer(variables: Record<string, string> = {}, parent = user) {
    const folder = path.join(parent, `test-${++homes}`);
    const home = makeHome(folder);
    const env = { LOCALAPPDATA: wine.pathOf(path.join(user, 'AppData/Local')), ...variables };
    writeFiles(folder, { 'env.cjs': `Object.assign(process.env, ${JSON.stringify(env)});` });
    const preload = ['--require', wine.pathOf(path.join(folder, 'env.cjs'))];
    const cli = (...words: string[]) =>
      wine.start([node, ...preload, wine.pathOf(cliScript), ...words, '--home', wine.pathOf(home)]);
    const succeed = async (...words: string[]) => {
      const { status, output } = await cli(...words).ended;
      expect(status, output).toBe(0);
      return output;
    };
    const server = cli('start');
    onTestFinished(async () => {
      wine.endPrograms();
      await server.ended;
    });
    await expect.poll(server.output).toContain('<SPPM0002I>');
    const port = Number(/<SPSC0000I> \D*(\d+)/.exec(server.output())![1]);
    return {
      home,
      port,
      succeed,
      text: async (target: string) => (await ask(port, target)).text,
      async deploy(name: string, files: Files) {
        const isArchive = /\.[jw]ar$/.test(name);
        if (isArchive) writeFiles(folder, { [name]: await zipOf(files) });
        else writeFiles(path.join(folder, name), files);
        return succeed('deploy', wine.pathOf(path.join(folder, name)));
      },
      /** Wine's taskkill has no /t, so each stop here is one at which taskkill fails. */
      async stop() {
        await succeed('stop');
        expect(await server.ended).toMatchObject({ status: 0 });
        await expect.poll(wine.programs).toEqual([]);
      },
    };
  }

  test('a site and a Node app are deployed, replaced and removed, and a stop leaves no process', async () => {
    const server = await startServer();
    await server.deploy('site', { 'index.html': 'hello' });
    await server.deploy('shop', answering('shop', 'one'));
    expect([await server.text('/site/'), await server.text('/shop/')]).toEqual(['hello', 'one']);
    expect((await ask(server.port, '/admin/', { headers: adminLogin })).text).toContain('<script');
    expect(await wine.programs()).toContain('node.exe');

    await server.deploy('shop', answering('shop', 'two'));
    expect(await server.text('/shop/')).toBe('two');
    await server.succeed('undeploy', 'shop');
    expect((await ask(server.port, '/shop/')).status).toBe(404);
    expect(await server.succeed('list')).toContain('site');
    await server.stop();
  });

  test('an app that uses cluster is served by its workers', async () => {
    const server = await startServer();
    const script = `const cluster = require('node:cluster');
      if (cluster.isPrimary) { cluster.fork(); cluster.fork(); }
      else require('node:http').createServer((_, response) => response.end('worker ' + cluster.isWorker)).listen(3000);`;
    await server.deploy('team', nodeApp('team', script));
    expect(await server.text('/team/')).toBe('worker true');
    await server.stop();
  });

  describe.skipIf(lacksJdk() || lacksWindowsJdk())('Java', () => {
    let variables: Record<string, string>;

    beforeAll(async () => {
      variables = { JAVA_HOME: wine.pathOf(await windowsJdk()), JAVA_OPTS: process.env.JAVA_OPTS ?? '' };
      // The runtime is the same on every system, and Wine then needs no network.
      const { runtime } = await javaRuntime();
      const cache = path.join(user, 'AppData/Local/dm-studio/Cache/jvm');
      cpSync(runtime, path.join(cache, path.basename(runtime)), { recursive: true });
    });

    test("runs a JSP from the user's cache, for a home that is elsewhere", async () => {
      const server = await startServer(variables, wine.driveC);
      await server.deploy('sum.war', { 'index.jsp': '<%= 6 * 7 %> on <%= System.getProperty("os.name") %>' });
      expect(await server.text('/sum/')).toBe('42 on Windows 10');
      await server.stop();
    });

    test("runs a JSP, a bundle that it compiles and a jar, in a home in the user's folder", async () => {
      const server = await startServer(variables);
      await server.deploy('sum.war', { 'index.jsp': '<%= 6 * 7 %>' });
      expect(await server.text('/sum/')).toBe('42');

      const source = { 'src/tea/Pot.java': 'package tea; public class Pot {}' };
      await server.deploy('tea', bundleFiles('tea', { 'Module-Sources': 'src' }, source));

      const note = 'java.nio.file.Path.of(System.getProperty("dm.data.dir"), "note")';
      const classes = await compile({
        'notes.Main': main(
          `java.nio.file.Files.writeString(${note}, "kept"); serve(${GIVEN_PORT}, exchange -> "up");`,
        ),
      });
      await server.deploy('notes.jar', jarOf(classes, 'notes'));
      expect(await server.text('/notes/')).toBe('up');
      expect(readFileSync(path.join(server.home, 'data/notes.jar/note'), 'utf8')).toBe('kept');
      await server.stop();
      expect(readdirSync(path.join(wine.driveC, 'ProgramData')).join()).not.toContain('dm-studio');
    });
  });
});
