import { describe, expect, test } from 'vitest';
import { activating, bundleFiles, serving } from '../support/bundles';
import { deployerConfig } from '../support/home';
import { isRunning } from '../support/machine';
import { folderNamed, zipNamed } from '../support/scratch';
import { startServer } from '../support/test-server';

describe('activators', () => {
  test('start and stop get one context, and an undeploy leaves no process or file', async () => {
    const server = await startServer();
    const files = activating(
      'app@1.2',
      'globalThis.first = context; console.log(process.pid, JSON.stringify(context.bundle));',
      {},
      "await null; console.log('stopped', first === context);",
    );
    expect(await server.deploy(await zipNamed('app.jar', files))).toMatchObject({
      type: 'bundle',
      version: '1.2',
      modules: [{ name: 'app' }],
    });
    await server.undeploy('app');
    const [pid, identity] = server.output()[0]!.split(' ');
    expect([identity, server.output()[1]]).toEqual([
      '{"symbolicName":"app","version":"1.2.0"}',
      'stopped true',
    ]);
    expect([isRunning(Number(pid)), server.installations(), server.revisions()]).toEqual([false, [], []]);
  });

  test.for([
    ['throws', activating('app', "throw new Error('no database')"), 'no database'],
    ['has a syntax error', activating('app', '((('), 'SyntaxError'],
    ['exits', activating('app', 'process.exit(3)'), 'exit code 3'],
    [
      'is not there',
      bundleFiles('app', { 'Bundle-Activator': 'gone.js' }),
      "names 'gone.js', which is not in the bundle",
    ],
    [
      'has no start',
      bundleFiles('app', { 'Bundle-Activator': 'a.js' }, { 'a.js': '' }),
      "does not export a function 'start'",
    ],
    ['serves with no path', activating('app', 'context.serve(() => {})'), 'Web-ContextPath'],
    ['gives a broken filter', activating('app', "await context.getService('a', '(a=')"), 'filter'],
  ] as const)('one that %s fails the deployment with the reason', async ([, files, reason]) => {
    const server = await startServer();
    const { code, text, detail = '' } = await server.refuse(folderNamed('app', files));
    expect([code, text]).toEqual(['SPDE0029E', expect.stringContaining(reason)]);
    expect(text + detail).not.toContain(server.home);
    expect([server.installations(), server.revisions()]).toEqual([[], []]);
  });

  test('one that waits too long names the service', async () => {
    const server = await startServer(deployerConfig({ deploymentTimeoutSeconds: 2 }));
    const { code, text } = await server.refuse(
      folderNamed('app', activating('app', "await context.getService('shop.Prices')")),
    );
    expect([code, text]).toEqual(['SPDE0040E', expect.stringContaining("'shop.Prices'")]);
  });

  test('a stop that throws is logged, and the bundle goes all the same', async () => {
    const server = await startServer();
    await server.deploy(folderNamed('app', activating('app', '', {}, "throw new Error('stuck')")));
    await server.undeploy('app');
    expect(server.logged('SPDE0030E')[0]?.text).toContain('stuck');
    expect(await server.list()).toEqual([]);
  });

  test('a crash marks the application as failed', async () => {
    const server = await startServer(deployerConfig({ supervision: { restarts: 0 } }));
    await server.deploy(
      folderNamed('app', serving('app', "setImmediate(() => { throw new Error('late'); })")),
    );
    await server.ask('/app/');
    await expect
      .poll(() => server.list())
      .toMatchObject([{ state: 'FAILED', problem: { reason: 'Error: late' } }]);
    expect((await server.ask('/app/')).status).toBe(503);
  });

  test('a repository bundle starts once, before its dependants, and stops after the last', async () => {
    const server = await startServer();
    const saying = (name: string, headers = {}) =>
      activating(
        name,
        `context.logger().info('start ${name}')`,
        headers,
        `context.logger().info('stop ${name}')`,
      );
    await server.addToRepository('pool.jar', {
      ...saying('pool', { 'Export-Package': 'pool' }),
      'pool/index.js': '',
    });
    await server.addToRepository('unused.jar', saying('unused'));
    for (const name of ['one', 'two'])
      await server.deploy(folderNamed(name, saying(name, { 'Import-Package': 'pool' })));
    expect((await server.list()).map(({ name }) => name)).toEqual(['one', 'two']);
    for (const name of ['one', 'two']) await server.undeploy(name);
    expect(server.output()).toEqual([
      'start pool',
      'start one',
      'start two',
      'stop one',
      'stop two',
      'stop pool',
    ]);
    expect(server.installations()).toEqual([]);
  });

  test("a repository bundle's failure fails its dependant, and a mended one is taken up", async () => {
    const server = await startServer();
    const pool = (start: string) => ({
      ...activating('pool', start, { 'Export-Package': 'pool' }),
      'pool/index.js': '',
    });
    const app = folderNamed('app', bundleFiles('app', { 'Import-Package': 'pool' }));
    await server.addToRepository('pool.jar', pool("throw new Error('dry')"));
    expect((await server.refuse(app)).text).toBe("The activator of 'pool' failed to start. dry");
    await server.addToRepository('pool.jar', pool(''));
    expect((await server.deploy(app)).state).toBe('ACTIVE');
  });
});
