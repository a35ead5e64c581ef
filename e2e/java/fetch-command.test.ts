import { beforeAll, describe, expect, test } from 'vitest';
import { bundleFiles } from '../support/bundles';
import { makeHome } from '../support/home';
import { activator, compile, lacksJdk, withActivator, type Classes } from '../support/java';
import { acme, dependenciesXml, pathOf, publishing, withPom } from '../support/maven';
import { becomeUserOf, repositoryFilesOf } from '../support/maven-user';
import { cliScript } from '../support/programs';
import { scratch, zipNamed } from '../support/scratch';
import { spawnServer, startForTest } from '../support/spawned-server';

async function start() {
  const home = makeHome(scratch());
  return { home, ...(await spawnServer(home)) };
}

describe.skipIf(lacksJdk())('fetch', { timeout: 180_000 }, () => {
  test('takes the latest release, a pasted dependency, and what a bundle needs', async () => {
    const versions = ['1.0', '1.1', '2.0-rc1', '20040616'].map((version) => `<version>${version}</version>`);
    await becomeUserOf({
      'org/acme/cup/maven-metadata.xml': `<metadata><versioning><release>20040616</release><versions>${versions.join('')}</versions></versioning></metadata>`,
      ...(await acme('cup@1.1')),
      ...(await acme('tea', { 'Import-Package': 'org.acme.water' }, dependenciesXml('org.acme:water:1.0'))),
      ...(await acme('water')),
      ...(await acme('cake', { 'Import-Package': 'org.acme.cup,org.gone' })),
    });
    const server = await start();
    expect((await server.cli('fetch', 'org.acme:cup', "api 'org.acme:tea:1.0'")).stdout).toMatch(
      /^Added .*cup-1\.1\.jar\nAdded .*tea-1\.0\.jar\n$/,
    );
    expect((await server.cli('fetch', 'org.acme:tea:1.0', '--with-dependencies')).stdout).toMatch(
      /^Already there: .*tea-1\.0\.jar\nAdded .*water-1\.0\.jar\n$/,
    );
    const { status, stderr } = await server.cli(
      'fetch',
      'org.acme:cake:1.0',
      'org.acme:none',
      '--with-dependencies',
    );
    expect([status, stderr]).toEqual([
      1,
      expect.stringMatching(
        /^<SPOP3007E> .*cake:1\.0'\. .*imports org\.gone[^]*<SPOP3007E> .*none'\. Maven says: Could not find metadata .* in ours/,
      ),
    ]);
    expect(repositoryFilesOf(server)).toEqual(['cup-1.1.jar', 'tea-1.0.jar', 'water-1.0.jar']);
  });

  test.skipIf(process.platform === 'win32')(
    'and deploy --fetch are cancelled in the server by Ctrl+C',
    async () => {
      const tea = pathOf('org.acme:tea:1.0');
      const mirror = await becomeUserOf(await acme('tea'), ({ url }) => url === `/${tea}`);
      const server = await start();
      const files = withPom(
        'org.acme:app:1',
        bundleFiles('app', { 'Import-Package': 'org.acme.tea' }),
        dependenciesXml('org.acme:tea:1.0'),
      );
      for (const words of [
        ['fetch', 'org.acme:tea:1.0'],
        ['deploy', '--fetch', await zipNamed('app.jar', files)],
      ]) {
        mirror.asked.length = 0;
        const command = startForTest(process.execPath, [cliScript, ...words, '--home', server.home]);
        await expect.poll(() => mirror.asked).toContain(tea);
        command.child.kill('SIGINT');
        expect(await command.ended).toMatchObject({
          status: 1,
          stderr: expect.stringContaining('cancelled'),
        });
      }
      expect([await server.call('listDeployments', {}), repositoryFilesOf(server)]).toEqual([
        { ok: true, value: [] },
        [],
      ]);
    },
  );

  describe('a plain jar', () => {
    let classes: Classes;
    beforeAll(async () => {
      classes = await compile({
        'water.Water': 'public class Water { public static String pour() { return "hot water"; } }',
        'lemon.Lemon': 'public class Lemon {}',
        'tea.Tea':
          'public class Tea { lemon.Lemon slice; public static String make() { return "tea with " + water.Water.pour(); } }',
        'app.Activator': activator('System.out.println(tea.Tea.make());'),
      });
    });
    const SIGNATURE = { 'META-INF/OLD.SF': 'Signature-Version: 1.0\n', 'META-INF/OLD.RSA': 'stale' };
    const plainJars = async () => ({
      ...(await publishing(
        'org.acme:tea:1.0-beta',
        { ...classes('tea'), ...SIGNATURE },
        dependenciesXml('org.acme:water:2'),
      )),
      ...(await publishing('org.acme:water:2', classes('water'))),
    });
    const app = () =>
      zipNamed(
        'app.jar',
        withPom(
          'org.acme:app:1',
          bundleFiles('app', withActivator('app', 'tea'), classes('app')),
          dependenciesXml('org.acme:tea:1.0-beta'),
        ),
      );

    test('is wrapped for a deployment only on request, with the jars that it needs, and is marked', async () => {
      await becomeUserOf(await plainJars());
      const [server, jar] = [await start(), await app()];
      const refused = await server.cli('deploy', '--fetch', jar);
      expect(refused.stderr).toMatch(
        /2 bundles are missing[^]*water:2 \(.*, a plain jar, to be wrapped\)[^]*--fetch --wrap/,
      );
      expect(repositoryFilesOf(server)).toEqual([]);
      expect((await server.cli('deploy', '--fetch', '--wrap', jar)).stdout).toMatch(
        /(Added .*, wrapped as a bundle\n){2}Deployed app/,
      );
      await expect.poll(server.trace).toMatch(/tea with hot water/);
      expect(await server.call('listRepository', {})).toMatchObject({
        value: [
          { name: 'org.acme.tea', version: '1.0.0.beta', wrappedFrom: 'org.acme:tea:1.0-beta' },
          { name: 'org.acme.water', version: '2.0.0', wrappedFrom: 'org.acme:water:2' },
        ],
      });
    });

    test('is refused with advice, and is wrapped by its coordinates or from a file', async () => {
      await becomeUserOf({
        ...(await plainJars()),
        ...(await acme('cup', { 'Import-Package': 'water' }, dependenciesXml('org.acme:water:2'))),
      });
      const server = await start();
      expect((await server.cli('fetch', 'org.acme:water:2')).stderr).toMatch(
        /a plain jar with no OSGi headers\.\nWrap it as a bundle/,
      );
      expect((await server.cli('fetch', 'org.acme:cup:1.0', '--with-dependencies')).stderr).toMatch(
        /It needs org\.acme:water:2, which is a plain jar\.\n.*--wrap/,
      );
      expect(
        (await server.cli('fetch', '--wrap', await zipNamed('notes.jar', { 'a.txt': '' }))).stderr,
      ).toContain("Cannot wrap 'notes.jar' as a bundle. It has no classes.");
      expect(repositoryFilesOf(server)).toEqual([]);
      await server.cli('fetch', '--wrap', await zipNamed('zitrone ü-3.1 (1).jar', classes('lemon')));
      await server.cli('fetch', '--wrap', '--with-dependencies', 'org.acme:tea:1.0-beta');
      expect((await server.cli('deploy', await app())).status).toBe(0);
      await expect.poll(server.trace).toMatch(/tea with hot water/);
      expect(await server.call('listRepository', {})).toMatchObject({
        value: [{}, {}, { version: '3.1.0', wrappedFrom: 'zitrone ü-3.1 (1).jar' }],
      });
    });
  });
});
