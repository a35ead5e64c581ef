import { cpSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test, vi } from 'vitest';
import { fileNameOf } from '../../server-core/maven/coordinates';
import { compileHost } from '../../server-core/regions/jvm/compile';
import { pins } from '../../server-core/regions/jvm/pins';
import { readSources } from '../../server-core/regions/jvm/runtime';
import { cacheFolder } from '../../server-core/support/user-folders';
import { bundleFiles } from '../support/bundles';
import { projectRoot, writeFiles, zipOf, type Files } from '../support/files';
import { makeHome } from '../support/home';
import { javaRuntime, lacksJdk, published } from '../support/java';
import { lacksProgram } from '../support/machine';
import { mirrorXml, sha1 } from '../support/maven';
import { becomeUser, mirrorForTest } from '../support/maven-user';
import { scratch, zipNamed } from '../support/scratch';
import { spawnServer } from '../support/spawned-server';
import { startServer } from '../support/test-server';

/** A user with no Maven and no cache, whose settings name a mirror that serves these files by name. */
async function userWithMirror(files: Files, javaHome = '') {
  const { url, close } = await mirrorForTest(files, (request, response) => {
    request.url = `/${path.posix.basename(request.url!)}`;
    return request.headers.authorization !== `Basic ${btoa('ann:tea')}` && response.writeHead(401).end();
  });
  const login =
    '<servers><server><id>ours</id><username>ann</username><password>${env.MIRROR_PASSWORD}</password></server></servers>';
  const home = await becomeUser(mirrorXml(`${url}/m`, '*,!other') + login, { hasTools: false, javaHome });
  vi.stubEnv('MIRROR_PASSWORD', 'tea');
  return { home, close };
}

describe('fetching into the repository', () => {
  test('takes a bundle from the mirror or the local repository, and refuses one that is damaged, absent or plain', async () => {
    const server = await startServer();
    const jar = await zipOf(bundleFiles('tea'));
    const { home, close } = await userWithMirror({
      'tea-1.0.jar': jar,
      'bad-1.0.jar': jar,
      'bad-1.0.jar.sha1': sha1('other'),
      'plain-1.0.jar': await zipOf({ 'a.txt': '' }),
    });
    const reasonFor = async (artifact: string) => {
      const outcome = await server.call('fetchToRepository', { artifact });
      return outcome.ok
        ? path.relative(server.home, outcome.value).replaceAll(path.sep, '/')
        : outcome.problem.reason;
    };
    expect(await reasonFor('org.acme:tea:1.0')).toBe('repository/bundles/usr/tea-1.0.jar');
    expect(await reasonFor('org.acme:bad:1.0')).toContain('does not have the checksum');
    expect(await reasonFor('org.acme:gone:1.0')).toContain('answered 404 for gone-1.0.jar');
    expect(await reasonFor('org.acme:plain:1.0')).toContain('It is not a bundle');
    for (const wrong of [
      'a:..:1',
      'a:b:<1>',
      '--help',
      'user/project',
      '../folder',
      'a.tgz',
      'a@git+ssh://b',
    ])
      expect(await reasonFor(wrong), wrong).toContain('Write group:artifact:version');
    await close();
    expect(await reasonFor('org.acme:tea:2.0')).toMatch(
      /^Cannot reach 127\.0\.0\.1:\d+: connect ECONNREFUSED/,
    );
    writeFiles(home, { '.m2/repository/org/acme/own/1/own-1.jar': await zipOf(bundleFiles('own')) });
    expect(await reasonFor('org.acme:own:1')).toBe('repository/bundles/usr/own-1.jar');
    expect(readdirSync(path.join(server.home, 'repository/bundles/usr'))).toEqual([
      'own-1.jar',
      'tea-1.0.jar',
    ]);
  });

  test.skipIf(lacksProgram('mvn'))(
    "goes through the user's Maven and npm, from the command line",
    { timeout: 180_000 },
    async () => {
      const server = await spawnServer(makeHome(scratch()));
      const { status, stdout, stderr } = await server.cli(
        'fetch',
        'org.osgi:org.osgi.util.function:1.2.0',
        'escape-html@1.0.3',
        'org.osgi:org.osgi.util.function:0.0.1',
      );
      expect(stdout).toMatch(
        /^Added .*org\.osgi\.util\.function-1\.2\.0\.jar\nAdded .*escape-html-1\.0\.3\.tgz\n$/,
      );
      expect([status, stderr]).toEqual([1, expect.stringMatching(/<SPOP3007E> .*0\.0\.1'\. Maven says: /)]);
    },
  );
});

describe.skipIf(lacksJdk())("Java's first use", { timeout: 180_000 }, () => {
  const jarsOf = (runtime: string) =>
    Object.values(pins)
      .flat()
      .map((each) => path.join(runtime, fileNameOf(each)));

  test('shows its progress, holds each jar to its pinned checksum, and needs no network the second time', async () => {
    const { java, runtime } = await javaRuntime();
    const files = Object.fromEntries(
      jarsOf(runtime).map((file) => [path.basename(file), readFileSync(file)]),
    );
    const [name, genuine] = Object.entries(files)[0]!;
    const [server, war] = [await startServer(), await zipNamed('a.war', { 'index.jsp': 'up' })];
    const { close } = await userWithMirror(files, java.home);
    files[name] = Buffer.from('something else');
    expect((await server.refuse(war)).text).toContain(
      `Cannot get Equinox and Tomcat. ${name} has the wrong checksum.`,
    );

    files[name] = genuine;
    const activities = new Set<string | undefined>();
    const unfollow = server.api.follow(({ state }) => activities.add(state.deployments?.at(-1)?.activity));
    await server.deploy(war);
    unfollow();
    expect([...activities]).toEqual(
      expect.arrayContaining([expect.stringMatching(/^Downloading .* of 27\)$/), 'Compiling the JVM host']),
    );
    await close();
    const second = await startServer();
    await second.deploy(war);
    expect(await second.text('/a/')).toBe('up');
  });

  test('with no network says so, and leaves nothing in the cache', async () => {
    const { java } = await javaRuntime();
    const server = await startServer();
    const { home, close } = await userWithMirror({}, java.home);
    await close();
    expect(await server.refuse(await zipNamed('a.war', { 'index.jsp': '' }))).toMatchObject({
      code: 'SPDE3081E',
      reason: expect.stringContaining('Cannot reach'),
    });
    expect(readdirSync(home, { recursive: true }).filter((name) => String(name).includes('draft'))).toEqual(
      [],
    );
  });

  test('takes nothing from ext until a bundle needs it, and then only that, at its pinned checksum', async () => {
    const [genuine] = Object.values(await published('javax.inject:javax.inject:1'));
    const folder = path.join(scratch(), 'a');
    const importing = (packages: string) =>
      writeFiles(folder, bundleFiles('a', { 'Import-Package': packages }, { 'a.class': '' }));
    const { java, runtime } = await javaRuntime();
    const files: Files = { 'javax.inject-1.jar': 'something else' };
    await userWithMirror(files, java.home);
    cpSync(runtime, path.join(cacheFolder('jvm'), path.basename(runtime)), { recursive: true });
    const server = await startServer();
    await server.deploy(importing('org.springframework.util;resolution:=optional'));
    expect(existsSync(cacheFolder('ext'))).toBe(false);

    expect(await server.refuse(importing('javax.inject'))).toMatchObject({
      code: 'SPDE3131E',
      reason: expect.stringContaining('javax.inject-1.jar has the wrong checksum'),
    });
    expect(readdirSync(cacheFolder('ext'))).toEqual([]);
    files['javax.inject-1.jar'] = genuine!;
    await server.deploy(importing('javax.inject'));
    expect(readdirSync(cacheFolder('ext'))).toEqual([expect.stringContaining('javax.inject')]);
  });

  test("javac finds nothing to warn of in the host, and Eclipse's compiler stands in for it", async () => {
    const { java, runtime } = await javaRuntime();
    const sources = await readSources(path.join(projectRoot, 'resources/jvm-host'));
    const compiled = async (extra: [string, string][]) => {
      const folder = scratch();
      for (const jar of jarsOf(runtime)) cpSync(jar, path.join(folder, path.basename(jar)));
      const compiler = await compileHost(folder, [...sources, ...extra], java, new AbortController().signal);
      return [compiler, existsSync(path.join(folder, 'tomcat9/dmstudio/tomcat/ProxyValve.class'))];
    };
    expect(await compiled([])).toEqual(['javac', true]);
    const rawTypes = ['host', 'osgi', 'tomcat'].map((unit): [string, string] => [
      `${unit}/Raw.java`,
      'class Raw { java.util.List list; }',
    ]);
    expect(await compiled(rawTypes)).toEqual(['ecj', true]);
  });
});
