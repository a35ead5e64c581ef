import { readdirSync, readFileSync, rmSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { explain } from '../../server-core/api/message';
import { bundleFiles } from '../support/bundles';
import { inFolder, readFiles, writeFiles, type Files } from '../support/files';
import { lacksJdk } from '../support/java';
import { gradleShop, mavenShop, pom, teaSource } from '../support/java-projects';
import { lacksProgram } from '../support/machine';
import { run } from '../support/registry';
import { savingIn } from '../support/saving';
import { folderNamed, scratch, zipNamed } from '../support/scratch';
import { startServer, type TestServer } from '../support/test-server';

const BUILD = { timeout: 120_000 };
const failureIn = (server: TestServer) => {
  const problem = server.state().deployments.find(({ state }) => state === 'failed')?.problem;
  return problem && explain(problem).message;
};

const withInPom = (files: Files, module: string, xml: string) => ({
  ...files,
  [`${module}/pom.xml`]: String(files[`${module}/pom.xml`]).replace('</project>', `${xml}</project>`),
});

/** Gives a function that saves, and returns once that is deployed. */
async function watching(server: TestServer, folder: string, module = '') {
  await server.act('deploy', { path: path.join(folder, module), watch: true });
  const save = savingIn(folder, server, BUILD);
  // A save that comes before the first poll is always built, since the server can't tell which files it changed.
  await save({ 'notes.txt': '' });
  return save;
}

describe.skipIf(lacksJdk() || lacksProgram('mvn'))('a Maven project', { timeout: 400_000 }, () => {
  test('from the webapp archetype, watched, serves each edit, and shows a compile error while the old version serves', async () => {
    const parent = scratch();
    const archetype = [
      'GroupId=org.apache.maven.archetypes',
      'ArtifactId=maven-archetype-webapp',
      'Version=1.4',
      'Catalog=internal',
    ];
    run(
      'mvn',
      [
        '--batch-mode',
        'archetype:generate',
        '-DgroupId=example',
        '-DartifactId=hello',
        ...archetype.map((each) => `-Darchetype${each}`),
      ],
      parent,
    );
    const folder = path.join(parent, 'hello');
    const original = readFiles(folder);
    const server = await startServer();
    await server.act('deploy', { path: folder, watch: true });
    expect(await server.text('/hello/')).toContain('Hello World!');
    expect(readFiles(folder)).toEqual(original);

    writeFiles(folder, { 'src/main/webapp/index.jsp': '<%= 6 * 7 %>', 'src/main/webapp/old.jsp': 'old' });
    await expect.poll(() => server.text('/hello/'), BUILD).toBe('42');

    const api =
      '<dependency><groupId>javax.servlet</groupId><artifactId>javax.servlet-api</artifactId><version>3.1.0</version><scope>provided</scope></dependency>';
    const saveServlet = (expression: string) =>
      writeFiles(folder, {
        'src/main/java/example/Tea.java': `package example;
          public class Tea extends javax.servlet.GenericServlet {
            public void service(javax.servlet.ServletRequest in, javax.servlet.ServletResponse out) throws java.io.IOException {
              out.getWriter().print(${expression});
            }
          }`,
      });
    rmSync(path.join(folder, 'src/main/webapp/old.jsp'));
    writeFiles(saveServlet('"assam"'), {
      'pom.xml': readFileSync(path.join(folder, 'pom.xml'), 'utf8')
        .replace('<dependencies>', `$&${api}`)
        .replaceAll('>1.7<', '>17<'),
      'src/main/webapp/WEB-INF/web.xml': `<web-app><servlet><servlet-name>tea</servlet-name><servlet-class>example.Tea</servlet-class></servlet>
        <servlet-mapping><servlet-name>tea</servlet-name><url-pattern>/tea</url-pattern></servlet-mapping></web-app>`,
    });
    await expect.poll(() => server.text('/hello/tea'), BUILD).toBe('assam');
    expect((await server.ask('/hello/old.jsp')).status).toBe(404);

    saveServlet('oolong');
    await expect
      .poll(() => failureIn(server), BUILD)
      .toContain('src/main/java/example/Tea.java, line 4: cannot find symbol');
    expect(await server.text('/hello/tea')).toBe('assam');
    saveServlet('"oolong"');
    await expect.poll(() => server.text('/hello/tea'), BUILD).toBe('oolong');
    await expect.poll(() => server.state().deployments).toEqual([]);
    expect(readdirSync(folder).sort()).toEqual(['pom.xml', 'src']);
    const kept = server
      .revisions()
      .flatMap((id) => readdirSync(path.join(server.home, 'work/deployer/revisions', id)));
    expect(kept).not.toContain('build');
  });

  test("has a module built with its siblings, and rebuilt when a sibling's source changes", async () => {
    const folder = folderNamed('shop', mavenShop('admin', 'store'));
    const server = await startServer();
    await server.act('deploy', { path: path.join(folder, 'store'), watch: true });
    expect(await server.text('/store/')).toBe('assam');
    writeFiles(path.join(folder, 'core'), teaSource('"oolong"'));
    await expect.poll(() => server.text('/store/'), BUILD).toBe('oolong');
    expect((await server.refuse(path.join(folder, 'core'))).code).toBe('SPDE3152E');
  });

  test("has its own edited page put in with no build, and never a sibling's page of the same name", async () => {
    const folder = folderNamed('shop', mavenShop('admin', 'store'));
    const server = await startServer();
    const save = await watching(server, folder, 'store');
    await save({ 'admin/src/main/webapp/index.jsp': "the admin's" });
    expect([await server.text('/store/'), server.logged('SPDE3192I')]).toEqual(['assam', []]);

    await save({ 'store/src/main/webapp/index.jsp': 'more <%= core.Tea.name() %>' });
    expect([await server.text('/store/'), server.logged('SPDE3192I').length]).toEqual(['more assam', 1]);
  });

  test.for([
    {
      build: 'fills in placeholders',
      plugin: `<artifactId>maven-war-plugin</artifactId><configuration><webResources>
        <resource><directory>src/main/webapp</directory><filtering>true</filtering></resource>
      </webResources></configuration>`,
      page: '/store/style.css',
      served: 'version 1.0',
    },
    {
      build: 'makes pages from pages',
      plugin: `<artifactId>maven-resources-plugin</artifactId><executions><execution>
        <phase>compile</phase><goals><goal>copy-resources</goal></goals>
        <configuration><outputDirectory>target/store-1.0/made</outputDirectory>
          <resources><resource><directory>src/main/webapp</directory></resource></resources>
        </configuration>
      </execution></executions>`,
      page: '/store/made/style.css',
      served: 'version ${project.version}',
    },
  ])('whose build $build is built again for an edited page', async ({ plugin, page, served }) => {
    const folder = folderNamed('shop', {
      ...withInPom(
        mavenShop('store'),
        'store',
        `<build><plugins><plugin>${plugin}</plugin></plugins></build>`,
      ),
      'store/src/main/webapp/style.css': 'first',
    });
    const server = await startServer();
    const save = await watching(server, folder);
    await save({ 'store/src/main/webapp/style.css': 'version ${project.version}' });
    expect(await server.text(page)).toBe(served);
  });

  test('that asks git for a build number is built, although its copy has no .git', async () => {
    const numbering = `<scm><connection>scm:git:file:///shop</connection></scm><build><plugins><plugin>
      <groupId>org.codehaus.mojo</groupId><artifactId>buildnumber-maven-plugin</artifactId><version>3.3.1</version>
      <executions><execution><goals><goal>create</goal></goals></execution></executions>
    </plugin></plugins></build>`;
    const server = await startServer();
    await server.deploy(folderNamed('shop', withInPom(mavenShop('store'), 'store', numbering)));
    expect(await server.text('/store/')).toBe('assam');
  });

  test('in a zip, whose wrapper cannot start Maven, is built by the installed one', async () => {
    const server = await startServer();
    const files = {
      ...mavenShop('store'),
      mvnw: '#!/bin/sh\necho no network\nexit 1',
      'mvnw.cmd': '@echo no network\r\n@exit 1',
    };
    const { warnings } = await server.deploy(await zipNamed('shop-main.zip', inFolder('shop-main', files)));
    expect(warnings).toMatchObject([{ code: 'SPDE3155W', detail: 'no network' }]);
    expect(await server.text('/store/')).toBe('assam');
    expect((await server.refuse(folderNamed('bad', { 'pom.xml': pom('bad', '\n<oops>') }))).text).toMatch(
      /pom\.xml, line 2: .*oops/,
    );
  });

  test('whose WAR is a bundle is rewired as that WAR', async () => {
    const server = await startServer();
    const provider = (version: string) =>
      zipNamed('tea.jar', bundleFiles('tea', { 'Export-Package': `tea;version=${version}` }));
    await server.deploy(await provider('1'));
    const files = mavenShop('store');
    const manifest =
      '<archive><manifestEntries><Import-Package>tea</Import-Package></manifestEntries></archive>';
    await server.deploy(
      folderNamed('shop', {
        ...files,
        'pom.xml': String(files['pom.xml']).replace('<failOn', `${manifest}$&`),
      }),
    );
    await server.deploy(await provider('2'), true);
    expect(await server.info('store.war')).toMatchObject({
      state: 'ACTIVE',
      type: 'war',
      warning: undefined,
      isBuilt: true,
    });
    expect(await server.text('/store/')).toBe('assam');
  });
});

describe.skipIf(lacksJdk() || lacksProgram('gradle'))('a Gradle project', { timeout: 400_000 }, () => {
  test('asks which module, builds a WAR and a jar, and names a compile error', async () => {
    const folder = folderNamed('shop', gradleShop);
    const server = await startServer();
    const { choices } = await server.refuse(folder);
    expect(choices?.map(({ label }) => label)).toEqual(['api', 'web']);
    for (const choice of choices!) await server.deploy(choice.path);
    expect([await server.text('/api/'), await server.text('/web/')]).toEqual(['api', 'assam']);
    expect(Object.keys(readFiles(folder)).sort()).toEqual(Object.keys(gradleShop).sort());

    writeFiles(path.join(folder, 'core'), teaSource('oolong'));
    expect((await server.refuse(path.join(folder, 'web'))).text).toContain(
      'core/src/main/java/core/Tea.java, line 3: cannot find symbol',
    );
  });
});
