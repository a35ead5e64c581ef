import { cpSync, rmSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { cacheFolder } from '../../server-core/support/user-folders';
import { bundleFiles } from '../support/bundles';
import { activator, compile, javaRuntime, lacksJdk, withActivator } from '../support/java';
import { scratch, zipNamed } from '../support/scratch';
import { startServer } from '../support/test-server';

// On macOS the cache does not follow the environment, so the test would delete the user's own.
describe.skipIf(process.platform === 'darwin' || lacksJdk())(
  'a cache that is deleted under a running JVM',
  () => {
    test('stops neither a bundle, a failure nor a JVM of its own', async () => {
      const classes = await compile({
        'fine.Activator': activator(''),
        'throwing.Activator': activator('throw new IllegalStateException("no tea");'),
      });
      const bundle = (name: string) =>
        zipNamed(`${name}.jar`, bundleFiles(name, withActivator(name), classes(name)));
      const { runtime } = await javaRuntime();
      const cache = scratch();
      for (const name of ['XDG_CACHE_HOME', 'LOCALAPPDATA']) vi.stubEnv(name, cache);
      onTestFinished(() => void vi.unstubAllEnvs());
      cpSync(runtime, path.join(cacheFolder('jvm'), path.basename(runtime)), { recursive: true });
      const server = await startServer();
      await server.deploy(await zipNamed('first.war', { 'index.jsp': '<%= 6 * 7 %>' }));

      rmSync(cache, { recursive: true });
      expect(await server.deploy(await bundle('fine'))).toMatchObject({ state: 'ACTIVE' });
      expect((await server.refuse(await bundle('throwing'))).reason).toContain('no tea');
      expect(await server.text('/first/')).toBe('42');
      await server.act('configure', { name: 'first.war', settings: { memoryLimitMb: 256 } });
      expect(await server.text('/first/')).toBe('42');
      expect(server.logged('SPDE3080I')).toEqual([]);
    });
  },
);
