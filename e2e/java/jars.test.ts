import { readFileSync } from 'node:fs';
import path from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { writeFiles, zipOf } from '../support/files';
import { GIVEN_PORT, jarOf, main } from '../support/jars';
import { compile, lacksJdk, type Classes } from '../support/java';
import { startLoad } from '../support/load';
import { isRunning } from '../support/machine';
import { fileNamed, zipNamed } from '../support/scratch';
import { startServer } from '../support/test-server';

describe.skipIf(lacksJdk())('an executable jar', () => {
  let classes: Classes;
  beforeAll(async () => {
    const edition = 'new String(Main.class.getResourceAsStream("/edition").readAllBytes())';
    classes = await compile({
      'shop.Main': main(`System.out.println("open for business");
        serve(${GIVEN_PORT}, exchange -> switch (exchange.getRequestURI().getPath()) {
          case "/prefix" -> exchange.getRequestHeaders().getFirst("X-Forwarded-Prefix");
          case "/client" -> exchange.getRequestHeaders().getFirst("X-Forwarded-For");
          case "/bound" -> exchange.getHttpContext().getServer().getAddress().getAddress().isLoopbackAddress();
          case "/data" -> System.getProperty("dm.data.dir") + " " + System.getenv("DM_DATA_DIR");
          case "/gson" -> Main.class.getClassLoader().getResource("com/google/gson/Gson.class");
          default -> ${edition};
        });`),
      'broken.Main': main('throw new IllegalStateException("no tea", new IOException("kettle is empty"));'),
    });
  }, 180_000);

  const shop = (edition: string) => zipOf({ ...jarOf(classes, 'shop'), edition });

  test('is served at both addresses, redeployed with no failed request, rolled back and ended', async () => {
    const server = await startServer();
    const jar = fileNamed('shop.jar', await shop('one'));
    const { dataDirectory, ...info } = await server.deploy(jar);
    expect(info).toMatchObject({
      name: 'shop.jar',
      type: 'jar',
      contextPath: '/shop',
      hostName: 'shop.localhost',
    });
    const pages = ['', 'prefix', 'bound', 'data', 'gson'].map((page) => server.text(`/shop/${page}`));
    expect(await Promise.all(pages)).toEqual([
      'one',
      '/shop',
      'true',
      `${dataDirectory} ${dataDirectory}`,
      'null',
    ]);
    expect((await server.ask('/prefix', { headers: { host: 'shop.localhost' } })).text).toBe('null');
    expect((await server.ask('/shop/client', { headers: { 'x-forwarded-for': '10.1.1.1' } })).text).toBe(
      '127.0.0.1',
    );
    await expect.poll(() => server.trace('shop.jar-0')).toContain('open for business');

    const load = startLoad(2, async (options) =>
      expect((await server.ask('/shop/', options)).status).toBe(200),
    );
    writeFiles(path.dirname(jar), { 'shop.jar': await shop('two') });
    expect((await server.deploy(jar)).handover).toBeUndefined();
    expect(await server.text('/shop/')).toBe('two');
    await server.act('rollback', { name: 'shop.jar' });
    expect(await server.text('/shop/')).toBe('one');
    expect((await load.stop()).faults).toEqual([]);

    const pids = server.state().regions.map(({ pid }) => pid);
    await server.undeploy('shop.jar');
    expect(pids.map(isRunning)).toEqual(pids.map(() => false));
    expect(server.logged('SPDE3090I'), 'the shared JVM is not started').toEqual([]);
  });

  test('that throws, or is damaged, says why', async () => {
    const server = await startServer();
    expect(await server.refuse(await zipNamed('broken.jar', jarOf(classes, 'broken')))).toMatchObject({
      text: "'broken.jar' ended with exit code 1 before it was ready. java.io.IOException: kettle is empty",
      detail: expect.stringContaining('at broken.Main.main(Main.java:'),
    });
    const damaged = readFileSync(fileNamed('shop.jar', await shop('assam')), 'latin1').replace(
      'assam',
      'oolon',
    );
    expect(await server.refuse(fileNamed('shop.jar', Buffer.from(damaged, 'latin1')))).toMatchObject({
      code: 'SPDE0046E',
      reason: "'edition' does not match its checksum.",
    });
    expect(server.revisions()).toEqual([]);
  });
});
