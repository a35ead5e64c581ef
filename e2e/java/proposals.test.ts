import { readFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { detailOf, explain } from '../../server-core/api/message';
import { activating, bundleFiles, parFiles } from '../support/bundles';
import { writeFiles, zipOf, type Files } from '../support/files';
import { deployerConfig } from '../support/home';
import { lacksJdk } from '../support/java';
import { acme, dependenciesXml, identityXml, pathOf, pomText, sha1, withPom } from '../support/maven';
import { becomeUser, becomeUserOf, mirrorForTest, repositoryFilesOf } from '../support/maven-user';
import { folderNamed, zipNamed } from '../support/scratch';
import { startServer, type TestServer } from '../support/test-server';

const all = async (...parts: (Files | Promise<Files>)[]): Promise<Files> =>
  Object.assign({}, ...(await Promise.all(parts)));
const appFiles = (imports: string, pom: string) =>
  withPom('org.acme:app:1.0', bundleFiles('app', { 'Import-Package': imports }), pom);
const app = (imports: string, ...dependencies: string[]) =>
  zipNamed('app.jar', appFiles(imports, dependenciesXml(...dependencies)));
const teaAndCup = () => all(acme('tea'), acme('cup'));
const needingTeaAndCup = () => app('org.acme.tea,org.acme.cup', 'org.acme:tea:1.0', 'org.acme:cup:1.0');

const proposed = async (server: TestServer, artifact: string) =>
  (await server.refuse(artifact)).proposal?.bundles.map((each) => each.artifact);

/** Deploys with `fetch`, which must fail and leave the repository empty. Gives all that the failure says. */
async function failureToFetch(server: TestServer, artifact: string) {
  const outcome = await server.call('deploy', { path: artifact, fetch: true });
  if (outcome.ok) throw new Error(`${artifact} was deployed`);
  expect(repositoryFilesOf(server)).toEqual([]);
  return `${explain(outcome.problem).message}\n${detailOf(outcome.problem)}`;
}

describe.skipIf(lacksJdk())('a bundle that lacks others', { timeout: 180_000 }, () => {
  test('gets a proposal from its POM, as Maven reads it, with only what is wired, and nothing is added until it is fetched', async () => {
    const teaPackages = 'org.acme.tea;org.acme.tea.green;org.acme.tea.black';
    const managed = `<packaging>pom</packaging><dependencyManagement>${dependenciesXml('org.acme:tea:1.0', 'org.acme:water:2.0')}</dependencyManagement>`;
    const files = await all(
      { [pathOf('org.acme:parent:1:pom')]: pomText('org.acme:parent:1', managed) },
      acme(
        'tea',
        { 'Export-Package': teaPackages, 'Import-Package': 'org.acme.water' },
        dependenciesXml('org.acme:water:1.0'),
      ),
      ...['water@1.0', 'water@2.0', 'water@3.0', 'unused'].map((each) => acme(each)),
    );
    const pom = `<parent>${identityXml('org.acme:parent:1')}</parent>${dependenciesXml('org.acme:tea', 'org.acme:unused:1.0', 'org.acme:absent:1<scope>test</scope>')}`;
    const jar = await zipNamed('app.jar', appFiles(teaPackages, pom));
    const mirror = await becomeUserOf(files);
    const server = await startServer();

    const problem = await server.refuse(jar);
    const sizeOf = (artifact: string) => `${artifact} (${files[pathOf(artifact)]!.length} bytes)`;
    const lines = [
      sizeOf('org.acme:tea:1.0'),
      '  org.acme.tea and 2 packages below it',
      sizeOf('org.acme:water:2.0'),
      '  org.acme.water',
      'Fix: Fetch them in the studio, or deploy with --fetch.',
    ];
    expect([problem.reason, detailOf(problem)]).toEqual(['2 bundles are missing.', lines.join('\n')]);
    expect(server.logged('SPDE0018E')[0]!.detail).toBe(lines.join('\n'));
    const summary = readFileSync(path.join(server.dumps()[0]!, 'summary.txt'), 'utf8');
    for (const line of lines) expect(summary).toContain(line);
    expect(repositoryFilesOf(server)).toEqual([]);

    await mirror.close();
    const { state, fetched } = await server.act('deploy', { path: jar, fetch: true });
    expect([state, fetched!.map(({ artifact }) => artifact)]).toEqual([
      'ACTIVE',
      ['org.acme:tea:1.0', 'org.acme:water:2.0'],
    ]);
    expect(repositoryFilesOf(server)).toEqual(['tea-1.0.jar', 'water-2.0.jar']);
  });

  test('is offered nothing that the repository or ext has, and is deployed by itself when the proposal is fetched', async () => {
    const files = await all(
      acme('tea@1.1'),
      acme('cup'),
      acme('inject', { 'Export-Package': 'org.osgi.util.function' }),
    );
    await becomeUserOf(files);
    const server = await startServer();
    await server.addToRepository('tea.jar', (await acme('tea'))[pathOf('org.acme:tea:1.0')]!);
    const jar = await app('org.acme.tea,org.acme.cup', 'org.acme:tea:1.1', 'org.acme:cup:1.0');
    const withExt = await app(
      'org.osgi.util.function,org.acme.cup',
      'org.acme:inject:1.0',
      'org.acme:cup:1.0',
    );
    expect(await proposed(server, withExt)).toEqual(['org.acme:cup:1.0']);
    expect(await server.call('check', { paths: [jar] })).toMatchObject({
      problem: { reason: '1 bundle is missing.' },
    });
    await server.call('deploy', { path: jar, retry: true });
    await server.act('fetchAllToRepository', { artifacts: ['org.acme:cup:1.0'] });
    await expect.poll(server.list).toMatchObject([{ name: 'app', state: 'ACTIVE' }]);
  });

  test("is served by provided dependencies, by a PAR member's POM, and by a fragment with its host", async () => {
    await becomeUserOf(
      await all(acme('tea', { 'Fragment-Host': 'org.acme.pot' }), acme('pot'), acme('cup'), acme('spoon')),
    );
    const server = await startServer();
    const pom = dependenciesXml(
      'org.acme:tea:1.0',
      'org.acme:pot:1.0',
      'org.acme:cup:1.0<scope>provided</scope>',
      'org.acme:spoon:1.0<optional>true</optional>',
    );
    const par = folderNamed(
      'shop.par',
      parFiles('shop', appFiles('org.acme.tea,org.acme.cup,org.acme.spoon;resolution:=optional', pom)),
    );
    await server.act('deploy', { path: par, fetch: true });
    expect(repositoryFilesOf(server)).toEqual(['cup-1.0.jar', 'pot-1.0.jar', 'tea-1.0.jar']);
  });

  test('with no POM gets the best bundle of the local Maven repository that is in range and resolves', async () => {
    const { home } = await becomeUserOf({});
    const local = await all(
      ...['tea@1.0', 'tea@1.1', 'tea@2.0'].map((each) => acme(each)),
      acme('tea@1.2', { 'Import-Package': 'org.gone' }),
      acme('fat', { 'Export-Package': 'org.acme.tea;version=1.9' }),
    );
    writeFiles(path.join(home, '.m2/repository'), local);
    const server = await startServer();
    const { proposal } = await server.refuse(
      folderNamed('app', bundleFiles('app', { 'Import-Package': 'org.acme.tea;version="[1,2)"' })),
    );
    expect(proposal).toMatchObject({
      bundles: [{ artifact: 'org.acme:tea:1.1', foundIn: 'local-repository' }],
      unsupplied: [],
    });
    const stuck = await server.refuse(
      folderNamed('app', bundleFiles('app', { 'Import-Package': 'org.acme.tea;version="[1.2,1.3)"' })),
    );
    expect(detailOf(stuck)).toContain(
      'Note: org.acme:tea:1.2 was found, but it imports org.gone, which nothing supplies.',
    );
  });

  test('with no POM inside is looked up by its names, and only a match counts', async () => {
    const imports = { 'Import-Package': 'org.acme.cup' };
    const files = await all(acme('tea', imports, dependenciesXml('org.acme:cup:1.0')), acme('cup'));
    await becomeUserOf(files);
    const server = await startServer();
    expect(
      await proposed(server, await zipNamed('tea-1.0.jar', bundleFiles('org.acme.other', imports))),
    ).toBeUndefined();
    expect(
      await proposed(server, await zipNamed('tea-1.0.jar', bundleFiles('org.acme.tea', imports))),
    ).toEqual(['org.acme:cup:1.0']);
  });

  test('is warned of an optional import that its POM requires, and fetching gets that', async () => {
    const files = await all(
      acme('tea', { 'Import-Package': 'org.acme.cup' }, dependenciesXml('org.acme:cup:1.0')),
      acme('cup'),
      acme('cake'),
    );
    const mirror = await becomeUserOf(files);
    const server = await startServer();
    const pom = dependenciesXml('org.acme:tea:1.0', 'org.acme:cake:1.0<optional>true</optional>');
    const jar = await zipNamed('app.jar', {
      ...appFiles('org.acme.tea;org.acme.cake;resolution:=optional', pom),
      'a.class': '',
    });
    expect((await server.deploy(jar)).warnings).toMatchObject([
      { code: 'SPOP3011W', inserts: { packages: 'org.acme.tea' } },
    ]);
    expect(mirror.asked).toEqual([]);
    expect((await server.act('deploy', { path: jar, fetch: true })).warnings ?? []).toEqual([]);
    expect(repositoryFilesOf(server)).toEqual(['cup-1.0.jar', 'tea-1.0.jar']);
    expect((await server.act('listBundles', {})).map(({ name }) => name)).toContain('org.acme.tea');
  });

  test('fetches once what several bundles of one drop need', async () => {
    await becomeUserOf(await teaAndCup());
    const server = await startServer();
    const pom = dependenciesXml('org.acme:tea:1.0');
    const jars = await Promise.all(
      ['a', 'b', 'c'].map((name) =>
        zipNamed(
          `${name}.jar`,
          withPom(`org.acme:${name}:1`, bundleFiles(name, { 'Import-Package': 'org.acme.tea' }), pom),
        ),
      ),
    );
    await Promise.all(jars.map((jar) => server.act('deploy', { path: jar, fetch: true })));
    expect(repositoryFilesOf(server)).toEqual(['tea-1.0.jar']);
  });

  test('is deployed if its provider arrives during the search', async () => {
    let release: (() => void) | undefined;
    await becomeUserOf(
      {},
      (_request, response) => !release && (release = () => response.writeHead(404).end()),
    );
    const server = await startServer();
    const deploying = server.deploy(await app('org.acme.tea', 'org.acme:tea:1.0'));
    await expect.poll(() => release).toBeDefined();
    await server.deploy(folderNamed('tea', bundleFiles('tea', { 'Export-Package': 'org.acme.tea' })));
    release!();
    expect((await deploying).state).toBe('ACTIVE');
  });

  test('does not call a repository that only its POM names', async () => {
    const stranger = await mirrorForTest(await acme('tea'));
    const central = await mirrorForTest({});
    await becomeUser(
      `<mirrors><mirror><id>m</id><mirrorOf>central</mirrorOf><url>${central.url}</url></mirror></mirrors>`,
    );
    const pom = `${dependenciesXml('org.acme:tea:1.0')}<repositories><repository><id>s</id><url>${stranger.url}</url></repository></repositories>`;
    await (await startServer()).refuse(await zipNamed('app.jar', appFiles('org.acme.tea', pom)));
    expect([central.asked, stranger.asked]).toEqual([
      [pathOf('org.acme:tea:1.0:pom'), pathOf('org.acme:tea:1.0')],
      [],
    ]);
  });

  test('is not searched for if it is a Node bundle, or if searches are off and nobody asks', async () => {
    const mirror = await becomeUserOf(await teaAndCup());
    const node = withPom(
      'org.acme:app:1',
      activating('app', '', { 'Import-Package': 'org.acme.tea' }),
      dependenciesXml('org.acme:tea:1.0'),
    );
    expect(await proposed(await startServer(), folderNamed('app', node))).toBeUndefined();
    const [server, jar] = [
      await startServer(deployerConfig({ bundleSearchSeconds: 0 })),
      await needingTeaAndCup(),
    ];
    expect([(await server.refuse(jar)).reason, mirror.asked]).toEqual(['2 packages are missing.', []]);
    expect((await server.act('deploy', { path: jar, fetch: true })).state).toBe('ACTIVE');
  });

  describe('names the cause, and leaves the repository as it was,', () => {
    test('with no network', async () => {
      const mirror = await becomeUserOf({});
      await mirror.close();
      expect(await failureToFetch(await startServer(), await needingTeaAndCup())).toMatch(
        /2 packages are missing\.\n.*\n.*\nFix: .*\nNote: Maven says: Could not transfer artifact org\.acme:\w+:pom:1\.0 .*Connection refused\.$/,
      );
    });

    test('with a wrong checksum, at the mirror or in the local repository', async () => {
      const cup = pathOf('org.acme:cup:1.0');
      const files = { ...(await teaAndCup()), [`${cup}.sha1`]: sha1('other') };
      const { home } = await becomeUserOf(files);
      const [server, jar] = [await startServer(), await needingTeaAndCup()];
      expect(await failureToFetch(server, jar)).toMatch(
        /1 bundle is missing, and nothing supplies 1 package\.\norg\.acme:tea:1\.0 [^]*Note: .*org\.acme:cup:jar:1\.0 .*Checksum validation failed/,
      );
      writeFiles(path.join(home, '.m2/repository'), files);
      expect(await failureToFetch(server, jar)).toContain('Note: cup-1.0.jar has the wrong checksum.');
    });

    test('with a POM that names something unpublished, or is malformed', async () => {
      await becomeUserOf(await acme('tea'));
      const server = await startServer();
      expect(await failureToFetch(server, await needingTeaAndCup())).toMatch(
        /nothing exports:\n {2}org\.acme\.cup\n.*\nNote: Maven says: Could not find artifact org\.acme:cup:jar:1\.0 in ours/,
      );
      expect(
        await failureToFetch(server, await zipNamed('app.jar', appFiles('org.acme.cup', '<dependencies>'))),
      ).toMatch(/Note: Maven says: Non-parseable POM inside the bundle: end tag/);
      const { warnings } = await server.act('deploy', {
        path: await app('org.acme.tea', 'org.acme:tea:1.0', 'org.acme:cup:1.0'),
        fetch: true,
      });
      expect(warnings).toMatchObject([
        { code: 'SPOP3012W', reason: expect.stringContaining('org.acme:cup:jar:1.0') },
      ]);
    });

    test('with a cancel half way, and a search that runs out of time', async () => {
      const cup = pathOf('org.acme:cup:1.0');
      const mirror = await becomeUserOf(await teaAndCup(), ({ url }) => url === `/${cup}`);
      const [server, jar] = [
        await startServer(deployerConfig({ bundleSearchSeconds: 1 })),
        await needingTeaAndCup(),
      ];
      const untilAsked = async () => {
        await expect.poll(() => mirror.asked).toContain(cup);
        mirror.asked.length = 0;
      };
      const deploying = failureToFetch(server, jar);
      await untilAsked();
      await server.act('dismissDeployment', { id: server.state().deployments[0]!.id });
      expect(await deploying).toContain('cancelled');

      const fetching = server.call('fetchAllToRepository', {
        artifacts: ['org.acme:tea:1.0', 'org.acme:cup:1.0'],
        id: 'mine',
      });
      await untilAsked();
      expect(server.state().fetches).toEqual([
        { id: 'mine', activity: expect.stringContaining('cup-1.0.jar') },
      ]);
      await server.act('cancelFetch', { id: 'mine' });
      expect(await fetching).toMatchObject({ problem: { code: 'SPOP3009W' } });
      expect([repositoryFilesOf(server), server.state().fetches]).toEqual([[], []]);

      expect(detailOf(await server.refuse(jar))).toContain(
        'Note: The search for bundles was given up after 1 seconds.',
      );
    });

    test('if one of a set cannot be added', async () => {
      await becomeUserOf({
        ...(await acme('tea')),
        [pathOf('org.acme:cup:1.0')]: await zipOf({ 'a.txt': '' }),
      });
      const server = await startServer();
      expect(
        await server.call('fetchAllToRepository', { artifacts: ['org.acme:tea:1.0', 'org.acme:cup:1.0'] }),
      ).toMatchObject({
        problem: {
          code: 'SPOP3004E',
          plainJar: 'org.acme:cup:1.0',
          remedy: expect.stringContaining('Wrap it as a bundle'),
        },
      });
      expect(repositoryFilesOf(server)).toEqual([]);
    });
  });
});
