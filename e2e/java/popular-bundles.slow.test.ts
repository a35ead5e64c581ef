import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { bundleFiles } from '../support/bundles';
import { makeHome } from '../support/home';
import { activator, compile, lacksJdk, published, withActivator } from '../support/java';
import { dependenciesXml, withPom } from '../support/maven';
import { repositoryFilesOf } from '../support/maven-user';
import { fileNamed, scratch, zipNamed } from '../support/scratch';
import { spawnServer } from '../support/spawned-server';
import { startServer } from '../support/test-server';

const JACKSON = 'com.fasterxml.jackson.core:jackson-databind:2.19.2';
const CAMEL = 'org.apache.camel:camel-core:2.25.4';
const JSON_JAR = 'org.json:json:20090211';

async function downloaded(artifact: string) {
  const [[name, bytes]] = Object.entries(await published(artifact)) as [[string, Buffer]];
  return fileNamed(path.posix.basename(name), bytes);
}

/** A bundle that prints `result: ` and the value of `expression` as it starts. */
async function printing(expression: string, imports: string, libraries: string[], before = '') {
  const start = `${before}; System.out.println("result: " + ${expression});`;
  const classes = await compile({ 'app.Activator': activator(start) }, await published(...libraries));
  return bundleFiles('app', withActivator('app', imports), classes('app'));
}

describe.skipIf(lacksJdk())('from an empty repository', { timeout: 300_000 }, () => {
  test('the failure of jackson-databind fits ten lines of 80 columns, and one command makes it work', async () => {
    const [server, jar] = [await spawnServer(makeHome(scratch())), await downloaded(JACKSON)];
    const { stderr } = await server.cli('deploy', jar);
    expect(stderr).toMatch(
      /2 bundles are missing\.\n.*jackson-annotations:2\.19\.2 \(77 KB\)\n.*\n.*jackson-core:2\.19\.2 \(578 KB\)/,
    );
    const rows = stderr
      .trimEnd()
      .split('\n')
      .map((line) => Math.ceil(line.length / 80));
    expect(rows.reduce((sum, each) => sum + each)).toBeLessThanOrEqual(10);
    expect((await server.cli('deploy', '--fetch', jar)).stdout).toMatch(
      /^(Added .*\n){2}Deployed .*jackson-databind 2\.19\.2\n$/,
    );
    const app = await printing(
      'new com.fasterxml.jackson.databind.ObjectMapper().writeValueAsString(Map.of("tea", 2))',
      'com.fasterxml.jackson.databind,com.fasterxml.jackson.core',
      [JACKSON, JACKSON.replace('databind', 'core')],
    );
    await server.cli('deploy', await zipNamed('app.jar', app));
    await expect.poll(server.trace).toMatch(/result: \{"tea":2\}/);
  });

  test('camel-core is warned of JAXB, and routes a message once that is fetched', async () => {
    // Camel's cache uses sun.misc.Unsafe without importing it.
    const osgi = {
      osgiConsole: { port: 0 },
      frameworkProperties: { 'org.osgi.framework.bootdelegation': 'sun.*' },
    };
    const [server, jar] = [
      await startServer({ 'config/osgi.config': JSON.stringify(osgi) }),
      await downloaded(CAMEL),
    ];
    expect((await server.deploy(jar)).warnings).toMatchObject([
      { code: 'SPOP3011W', inserts: { packages: expect.stringContaining('javax.xml.bind') } },
    ]);
    await server.act('deploy', { path: jar, fetch: true });
    const app = await printing(
      'camel.createProducerTemplate().requestBody("direct:in", "tea")',
      ['', '.impl', '.builder', '.model'].map((name) => `org.apache.camel${name}`).join(),
      [CAMEL, 'jakarta.xml.bind:jakarta.xml.bind-api:2.3.3'],
      `Thread.currentThread().setContextClassLoader(org.apache.camel.CamelContext.class.getClassLoader());
      var camel = new org.apache.camel.impl.DefaultCamelContext();
      camel.addRoutes(new org.apache.camel.builder.RouteBuilder() { public void configure() { from("direct:in").transform().simple("\${body} is served"); } });
      camel.start()`,
    );
    await server.deploy(await zipNamed('app.jar', app));
    expect(server.output()).toContain('result: tea is served');
  });

  test('a published Declarative Services component registers its service', async () => {
    const server = await startServer();
    const jar = await downloaded('org.apache.sling:org.apache.sling.commons.threads:3.2.22');
    const { warnings = [], fetched } = await server.act('deploy', { path: jar, fetch: true });
    expect([warnings, fetched!.length]).toEqual([[], 2]);
    expect(JSON.stringify((await server.act('listServices', {})).registered)).toContain('ThreadPoolManager');
  });

  test('a bundle that imports org.json runs on the wrapped jar', async () => {
    const files = await printing('new org.json.JSONObject("{tea: 2}").getInt("tea")', 'org.json', [JSON_JAR]);
    const first = await startServer();
    await first.act('fetchAllToRepository', { artifacts: [JSON_JAR], wrap: true });
    await first.deploy(await zipNamed('app.jar', files));
    const second = await startServer();
    const jar = await zipNamed('app.jar', withPom('org.acme:app:1', files, dependenciesXml(JSON_JAR)));
    await second.act('deploy', { path: jar, fetch: true, wrap: true });
    for (const server of [first, second]) {
      expect(server.output()).toContain('result: 2');
      expect(await server.act('listRepository', {})).toMatchObject([
        { name: 'org.json', wrappedFrom: JSON_JAR },
      ]);
    }
  });

  // Each of these takes another way to its bundles.
  test.for([
    ['com.google.inject:guice:7.0.0', 'guava-31.0.1-jre.jar'],
    ['com.jayway.jsonpath:json-path:2.9.0', 'json-smart-2.5.0.jar'],
    ['org.quartz-scheduler:quartz:2.3.2', 'HikariCP-java7-2.4.13.jar', 'wrap'],
    ['ch.qos.logback:logback-classic:1.5.18', 'org.apache.aries.spifly.dynamic.bundle-1.3.7.jar'],
    ['org.apache.commons:commons-compress:1.27.1', 'commons-io-2.16.1.jar'],
    ['org.apache.httpcomponents:httpclient-osgi:4.5.14', 'httpcore-osgi-4.4.16.jar'],
    ['io.netty:netty-codec-http:4.1.118.Final', 'netty-resolver-4.1.118.Final.jar'],
  ])('%s deploys with %s', async ([artifact, needed, wrap]) => {
    const server = await startServer();
    expect(
      (await server.act('deploy', { path: await downloaded(artifact!), fetch: true, wrap: Boolean(wrap) }))
        .state,
    ).toBe('ACTIVE');
    expect(repositoryFilesOf(server)).toContain(needed);
  });
});
