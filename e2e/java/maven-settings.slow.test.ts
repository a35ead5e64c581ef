import { pathToFileURL } from 'node:url';
import { beforeAll, describe, expect, test, vi } from 'vitest';
import { toolPins } from '../../server-core/java-tools/pins';
import { textOf } from '../../server-core/maven/coordinates';
import { bundleFiles } from '../support/bundles';
import { writeFiles, type Files } from '../support/files';
import { lacksJdk, published } from '../support/java';
import { acme, dependenciesXml, ENCRYPTED, mirrorXml, withChecksums, withPom } from '../support/maven';
import { becomeUser, mirrorForTest, repositoryFilesOf } from '../support/maven-user';
import { folderNamed, zipNamed } from '../support/scratch';
import { startServer } from '../support/test-server';

const BASIC = `Basic ${btoa(`ann:${ENCRYPTED.clear}`)}`;
const LOGIN = `<username>ann</username><password>${ENCRYPTED.password}</password>`;
const SECURITY = {
  '.m2/settings-security.xml': `<settingsSecurity><master>${ENCRYPTED.master}</master></settingsSecurity>`,
};
/** Only a proxy can answer for this host. */
const UNREACHABLE = 'http://mirror.invalid';

describe.skipIf(lacksJdk())(
  "with no mvn, Maven's resolver and the bundles come",
  { timeout: 180_000 },
  () => {
    let files: Files;
    beforeAll(async () => {
      files = { ...(await published(...toolPins.maven.map(textOf))), ...(await acme('tea')) };
    }, 180_000);

    async function expectFetching() {
      const server = await startServer();
      const app = withPom(
        'org.acme:app:1',
        bundleFiles('app', { 'Import-Package': 'org.acme.tea' }),
        dependenciesXml('org.acme:tea:1.0'),
      );
      await server.act('deploy', { path: await zipNamed('app.jar', app), fetch: true });
      expect(repositoryFilesOf(server)).toEqual(['tea-1.0.jar']);
    }

    test('through a proxy and from a mirror, each with an encrypted password', async () => {
      const proxy = await mirrorForTest(files, ({ headers }, response) => {
        if (headers['proxy-authorization'] !== BASIC)
          return response.writeHead(407, { 'Proxy-Authenticate': 'Basic realm="proxy"' }).end();
        return (
          headers.authorization !== BASIC &&
          response.writeHead(401, { 'WWW-Authenticate': 'Basic realm="mirror"' }).end()
        );
      });
      const settings = `${mirrorXml(UNREACHABLE)}<servers><server><id>ours</id>${LOGIN}</server></servers>
      <proxies><proxy><host>127.0.0.1</host><port>${proxy.port}</port>${LOGIN}</proxy></proxies>`;
      const home = await becomeUser(settings, { hasTools: false });
      expect(
        await (await startServer()).call('fetchToRepository', { artifact: 'org.acme:tea:1.0' }),
      ).toMatchObject({
        problem: {
          reason: expect.stringMatching(/through the proxy .*The password of 'ann' does not decrypt/),
        },
      });
      writeFiles(home, SECURITY);
      await expectFetching();
    });

    test('through the proxy that the environment names', async () => {
      const proxy = await mirrorForTest(files);
      await becomeUser(mirrorXml(UNREACHABLE), { hasTools: false });
      vi.stubEnv('NO_PROXY', '.example.com');
      vi.stubEnv('HTTP_PROXY', proxy.url);
      await expectFetching();
    });

    test('from a file: mirror', async () => {
      await becomeUser(mirrorXml(pathToFileURL(folderNamed('a mirror', withChecksums(files))).href), {
        hasTools: false,
      });
      await expectFetching();
    });

    test("from a profile's repository, which may have snapshots", async () => {
      const central = await mirrorForTest(files);
      const own = await mirrorForTest({ ...(await acme('cup')), ...(await acme('pot@1.0-SNAPSHOT')) });
      const profile = `<id>p</id><activation><activeByDefault>true</activeByDefault></activation>
      <repositories><repository><id>own</id><url>${own.url}</url></repository></repositories>`;
      await becomeUser(
        `${mirrorXml(central.url, 'central')}<profiles><profile>${profile}</profile></profiles>`,
      );
      const server = await startServer();
      for (const artifact of ['org.acme:cup:1.0', 'org.acme:pot:1.0-SNAPSHOT', 'org.acme:tea:1.0'])
        await server.act('fetchToRepository', { artifact });
      expect(repositoryFilesOf(server)).toEqual(['cup-1.0.jar', 'pot-1.0-SNAPSHOT.jar', 'tea-1.0.jar']);
    });
  },
);
