import { chmodSync, readdirSync, readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { nodeApp } from '../support/apps';
import { readFiles, writeFiles } from '../support/files';
import { makeHome, serviceabilityConfig } from '../support/home';
import { compile, lacksJdk, warOf } from '../support/java';
import { runCli } from '../support/programs';
import { fileNamed, folderNamed, scratch, zipNamed } from '../support/scratch';
import { startServer, startServerIn } from '../support/test-server';

test('no copy of a folder takes in a home that lies in it, or a folder of the server', async () => {
  const site = folderNamed('site', { 'index.html': '', 'config/colours.json': '{}' });
  const home = makeHome(site, serviceabilityConfig({ logs: { directory: path.join(site, 'logs') } }));
  const server = await startServerIn(home);
  await server.deploy(site);
  const copied = readFiles(path.join(home, 'work/deployer/revisions', server.revisions()[0]!, 'content'));
  expect(Object.keys(copied).sort()).toEqual(['config/colours.json', 'index.html']);
  expect((await server.ask(`/site/${path.basename(home)}/config/servlet/tomcat-users.xml`)).status).toBe(404);

  const archive = path.join(scratch(), 'site.zip');
  await runCli(['pack', site, '--output', archive]);
  expect(readFileSync(archive).includes('tomcat-users.xml')).toBe(false);

  await server.deploy(writeFiles(home, { 'index.html': 'home' }));
  const statusOf = async (file: string) => (await server.ask(`/${path.basename(home)}/${file}`)).status;
  expect([await statusOf('index.html'), await statusOf('config/management/jmxremote.password')]).toEqual([
    200, 404,
  ]);
});

test.skipIf(lacksJdk())(
  'Tomcat serves no private file, and a route may start with a dot',
  { timeout: 180_000 },
  async () => {
    const server = await startServer();
    const classes = await compile({
      'shop.Page':
        '@WebServlet("/.rest/*") public class Page extends HttpServlet { protected void service(HttpServletRequest q, HttpServletResponse r) {} }',
    });
    const hidden = ['.env', '.git/config', 'help/.htpasswd', 'part.jspf', 'db.php'];
    const files = Object.fromEntries(
      [...hidden, '.well-known/security.txt', 'index.jsp'].map((name) => [name, 'text']),
    );
    await server.deploy(await zipNamed('shop.war', warOf(classes('shop'), files)));
    const statusOf = async (file: string) => [file, (await server.ask(`/shop/${file}`)).status];
    for (const file of [...hidden, '%2eenv', '.env;a=b']) expect(await statusOf(file)).toEqual([file, 404]);
    for (const file of ['.well-known/security.txt', '.rest/tea', ''])
      expect(await statusOf(file)).toEqual([file, 200]);
  },
);

test('a dump hides passwords in URLs and under short keys, and variables however they were printed', async () => {
  const server = await startServer();
  await server.deploy(
    fileNamed(
      'db.properties',
      'db.pwd=hush-one\nurl=jdbc:postgresql://db/shop?user=ann&password=hush-two\nother=jdbc:sqlserver://db;Password={hush;three};a=b\n',
    ),
  );
  const script = `const value = process.env.DATABASE;
    console.log(JSON.stringify({ value }), { value }, encodeURIComponent(value), JSON.stringify(JSON.stringify(value)), 'printed');
    setInterval(() => {}, 1000);`;
  await server.act('deploy', {
    path: folderNamed('worker', nodeApp('worker', script, { dmStudio: { web: false } })),
    settings: { env: { DATABASE: 'hush"four\\ \'é' } },
  });
  await expect.poll(server.trace).toContain('printed');
  const dump = Object.values(readFiles((await server.act('takeDump', {})).folder)).join('\n');
  expect(dump).toContain('shop?user=ann&password=[hidden]');
  expect(dump.match(/.{0,40}(hush|three).{0,20}/g)).toBeNull();
});

test.skipIf(process.platform === 'win32')(
  "only their owner can read logs and traces, an earlier release's included",
  async () => {
    const earlier = ['serviceability/logs/server.log', 'serviceability/trace/trace.log.1'];
    const home = makeHome(scratch(), Object.fromEntries(earlier.map((file) => [file, ''])));
    for (const file of earlier) chmodSync(path.join(home, file), 0o644);
    const server = await startServerIn(home);
    await server.deploy(
      folderNamed(
        'worker',
        nodeApp('worker', 'console.log(1); setInterval(() => {}, 1000)', { dmStudio: { web: false } }),
      ),
    );
    await server.ask('/');
    await server.server.stop();
    const logs = readdirSync(path.join(home, 'serviceability'), { recursive: true, encoding: 'utf8' }).filter(
      (name) => name.includes('.log'),
    );
    expect(logs.length).toBeGreaterThanOrEqual(5);
    expect(logs.filter((name) => statSync(path.join(home, 'serviceability', name)).mode & 0o077)).toEqual([]);
  },
);
