import { answering } from '../support/apps';
import { containerConfig, makeHome } from '../support/home';
import { ask, freePort } from '../support/http';
import { lacksProgram } from '../support/machine';
import { cliScript, portOnceOpen, startProgram } from '../support/programs';
import { expect, test } from './support/studio';

test('lists the nodes, farms a file to them, and says when Redis is away', async ({ launch, scratch }) => {
  test.skip(lacksProgram('redis-server'), 'redis-server is not on the PATH');
  const redisPort = String(await freePort());
  const nodeConfig = (jvmRoute: string) =>
    containerConfig({ jvmRoute, cluster: { redis: `redis://127.0.0.1:${redisPort}` } });
  const redis = startProgram('redis-server', ['--port', redisPort, '--bind', '127.0.0.1', '--save', ''], {
    cwd: scratch.root,
  });
  const southHome = makeHome(scratch.folder('south', {}), nodeConfig('south'));
  const south = startProgram(process.execPath, [cliScript, 'start', '--home', southHome]);
  try {
    const [studio, southPort] = await Promise.all([
      launch({ homeFiles: nodeConfig('north') }),
      portOnceOpen(south),
    ]);
    const { page } = studio;
    await studio.show('Server');
    await studio.tab('Cluster');
    await expect(studio.row('north')).toContainText('this one');
    await expect(studio.row('south')).toContainText('Nothing');

    await studio.willPick(await scratch.zip('shop.zip', answering('shop', 'open')));
    await studio.click('Deploy to the farm…');
    await expect(studio.row('south')).toContainText(/shop 1\.0\.0 · farm$/);
    expect((await ask(southPort, '/shop/')).text).toBe('open');

    await south.stop();
    await expect(studio.row('south')).toBeHidden();
    await redis.stop();
    await expect(page.getByRole('main')).toContainText('SPSC3011E');
    expect((await studio.ask('/shop/')).text).toBe('open');
  } finally {
    await Promise.all([south.stop(), redis.stop()]);
  }
});
