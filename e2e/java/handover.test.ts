import { beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { visitor } from '../support/cluster';
import type { Files } from '../support/files';
import { ask, freePort } from '../support/http';
import { compile, lacksJdk, servlet, warOf, type Classes } from '../support/java';
import { felixJetty, h2Library, jettyOptions, LEDGERS } from '../support/java-data';
import { fileNamed, zipNamed } from '../support/scratch';
import { startServer } from '../support/test-server';

describe.skipIf(lacksJdk())('a Java application that is deployed twice', () => {
  let classes: Classes;
  let h2: Files;
  beforeAll(async () => {
    h2 = await h2Library();
    const wiki = servlet('edit(request.getQueryString()) + " " + request.getSession().isNew()').replace(
      /}$/,
      `String edit(String text) throws IOException {
        var file = java.nio.file.Path.of(getServletContext().getRealPath("/WEB-INF/accounts.txt"));
        return java.nio.file.Files.readString(text == null ? file : java.nio.file.Files.writeString(file, text));
      } }`,
    );
    classes = await compile({ ...LEDGERS, 'wiki.Page': wiki, 'idle.Page': servlet('"idle"') }, h2);
  }, 180_000);

  test('keeps its H2 rows, files and sessions by handover, while one that writes nothing overlaps (field case 29)', async () => {
    const server = await startServer();
    const idle = await zipNamed('idle.war', warOf(classes('idle')));
    await server.deploy(idle);

    for (const name of ['eager', 'lazy']) {
      const war = await zipNamed(`${name}.war`, warOf(classes(name), h2));
      await server.deploy(war);
      expect(await server.text(`/${name}/?assam`)).toBe('1');
      expect((await server.deploy(war)).handover, name).toBeDefined();
      expect(await server.text(`/${name}/`), name).toBe('assam');
    }

    const [wiki, ann] = [await zipNamed('wiki.war', warOf(classes('wiki'))), visitor()];
    await server.deploy(wiki);
    expect(await ann.visit(server.port(), '/wiki/?ann')).toBe('ann true');
    expect((await server.deploy(wiki)).handover).toBeDefined();
    expect(await ann.visit(server.port(), '/wiki/')).toBe('ann false');

    expect(await server.text('/idle/')).toBe('idle');
    expect((await server.deploy(idle)).handover).toBeUndefined();
  });

  test("still answers on its own port, if it is Felix's Jetty", async () => {
    const [{ jetty, servletApi }, port] = [await felixJetty(), await freePort()];
    vi.stubEnv('JAVA_OPTS', jettyOptions(port));
    onTestFinished(() => void vi.unstubAllEnvs());
    const server = await startServer();
    await server.addToRepository('servlet-api.jar', servletApi);
    const bundle = fileNamed('jetty.jar', jetty);
    await server.deploy(bundle);
    expect((await ask(port, '/')).status).toBe(404);
    const { handover } = await server.deploy(bundle);
    expect(JSON.stringify(handover)).toContain(`It listens on port ${port}.`);
    expect((await ask(port, '/')).status).toBe(404);
  });
});
