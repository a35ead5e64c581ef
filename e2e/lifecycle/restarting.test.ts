import { cpSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { answering, httpApp, nodeApp } from '../support/apps';
import { serving } from '../support/bundles';
import { writeFiles, zipOf } from '../support/files';
import { journalIn, makeHome } from '../support/home';
import { ask } from '../support/http';
import { isRunning } from '../support/machine';
import { fileNamed, folderNamed, scratch, zipNamed } from '../support/scratch';
import { spawnServer } from '../support/spawned-server';
import { startServer, startServerIn } from '../support/test-server';

const page = (text: string) => ({ 'index.html': text });

test('applications come back as they were, even if their originals are gone', async () => {
  const first = await startServer({ 'pickup/hot.war': await zipOf(page('hot')) });
  const folder = folderNamed('shop', answering('shop', 'back'));
  await first.deploy(folder);
  const before = await first.list();
  await first.server.stop();
  rmSync(folder, { recursive: true });

  const second = await startServerIn(first.home);
  expect(await second.list()).toEqual(before);
  expect([await second.text('/shop/'), await second.text('/hot/')]).toEqual(['back', 'hot']);
});

test('changes made in pickup while the server was down apply before it opens', async () => {
  const first = await startServer({
    'pickup/changed.war': await zipOf(page('old')),
    'pickup/removed.war': await zipOf(page('')),
  });
  await first.server.stop();
  rmSync(first.pickup('removed.war'));
  writeFiles(first.pickup(), { 'changed.war': await zipOf(page('new')), 'added.war': await zipOf(page('')) });
  const second = await startServerIn(first.home);
  expect((await second.list()).map(({ name }) => name)).toEqual(['changed.war', 'added.war']);
  expect(await second.text('/changed/')).toBe('new');
});

test('an application that no longer starts is listed as failed, and does not stop the rest', async () => {
  const needed = fileNamed('needed.js', '');
  const first = await startServer();
  await first.deploy(
    folderNamed(
      'frail',
      nodeApp('frail', `require(${JSON.stringify(needed)}); ${answering('', '')['server.js']}`),
    ),
  );
  await first.deploy(await zipNamed('docs.war', page('docs')));
  await first.server.stop();
  rmSync(needed);
  const second = await startServerIn(first.home);
  expect(await second.list()).toMatchObject([
    { state: 'FAILED', problem: { code: 'SPDE3030E' } },
    { state: 'ACTIVE' },
  ]);
  expect(second.logged('SPDE0008E')).toHaveLength(1);
  await second.undeploy('frail');
  expect(second.revisions()).toHaveLength(1);
});

test('a home can be moved', async () => {
  const first = await startServer({ 'pickup/hot.war': await zipOf(page('hot')) });
  await first.server.stop();
  const moved = path.join(scratch(), 'moved');
  cpSync(first.home, moved, { recursive: true });
  const second = await startServerIn(moved);
  expect(await second.list()).toMatchObject([
    { state: 'ACTIVE', source: { path: second.pickup('hot.war') } },
  ]);
  expect(second.state().deployments).toEqual([]);
});

test('a journal of format 1 opens', async () => {
  const record = {
    name: 'docs',
    version: '0',
    type: 'site',
    contextPath: '/docs',
    origin: 'Admin Console',
    deployedAt: '2026-12-20T10:00:00.000Z',
  };
  const applications = [{ ...record, source: { kind: 'upload', fileName: 'docs.zip' }, revision: 'a1' }];
  const server = await startServer({
    'work/deployer/journal.json': JSON.stringify({ format: 1, applications, pickup: {} }),
    'work/deployer/revisions/a1/content/index.html': 'stored',
    'work/deployer/revisions/0123456789ab/archive': '',
  });
  expect(await server.list()).toMatchObject([record]);
  expect([await server.text('/docs/'), server.revisions()]).toEqual(['stored', ['a1']]);
});

test('a journal of format 2 opens, and what it lists gains a history', async () => {
  const first = await startServer();
  const folder = folderNamed('shop', serving('shop', "'v1'"));
  await first.deploy(folder);
  await first.server.stop();
  const [{ revision }] = JSON.parse(readFileSync(journalIn(first.home), 'utf8')).applications;
  const identity = { name: 'shop', version: '1.0.0', type: 'bundle', contextPath: '/shop' };
  const record = {
    ...identity,
    modules: [identity],
    origin: 'Programmatic',
    deployedAt: '2026-12-20T10:00:00.000Z',
  };
  const applications = [{ ...record, source: { kind: 'path', path: folder }, revision }];
  writeFileSync(journalIn(first.home), JSON.stringify({ format: 2, applications, pickup: {} }));

  const second = await startServerIn(first.home);
  expect(await second.list()).toMatchObject([{ ...record, state: 'ACTIVE' }]);
  await second.deploy(writeFiles(folder, serving('shop', "'v2'")));
  await second.act('rollback', { name: 'shop' });
  expect(await second.text('/shop/')).toBe('v1');
});

test('a damaged journal is set aside with its applications', async () => {
  const server = await startServer({
    'work/deployer/journal.json': '{"format":',
    'work/deployer/revisions/a1/content/data.db': 'rows',
  });
  expect(server.logged('SPDE3050E')).toHaveLength(1);
  const backup = readdirSync(path.join(server.home, 'work')).find((name) => name.includes('damaged'))!;
  expect(readFileSync(path.join(server.home, 'work', backup, 'revisions/a1/content/data.db'), 'utf8')).toBe(
    'rows',
  );
});

test("a later release's journal is left alone", async () => {
  const home = makeHome(scratch(), { 'work/deployer/journal.json': '{"format":99}' });
  await expect(startServerIn(home)).rejects.toThrow('SPDE3051E');
  expect(readFileSync(journalIn(home), 'utf8')).toBe('{"format":99}');
});

test('a clean start forgets deployments and logs, keeps pickup, and touches nothing else', async () => {
  const first = await startServer({ 'pickup/hot.war': await zipOf(page('')) });
  await first.deploy(await zipNamed('typed.war', page('')));
  await first.server.stop();
  const bystanders = ['work/notes.txt', 'serviceability/logs/notes.txt'].map((name) =>
    path.join(first.home, name),
  );
  for (const file of bystanders) writeFileSync(file, '');

  const second = await startServerIn(first.home, { clean: true });
  expect(await second.list()).toMatchObject([{ name: 'hot.war' }]);
  expect(readFileSync(path.join(first.home, 'serviceability/logs/server.log'), 'utf8')).not.toContain(
    'typed',
  );
  expect(bystanders.every(existsSync)).toBe(true);
});

test.for(['.', '..', 'pickup', 'repository', 'config'])(
  "a clean start deletes nothing of the user's when every folder is configured as '%s'",
  async (directory) => {
    const parent = scratch();
    const home = makeHome(parent, {
      'config/io.config': JSON.stringify({ io: { workDirectory: directory } }),
      'config/serviceability.config': JSON.stringify({
        logs: { directory },
        dump: { directory },
        trace: { global: { directory } },
      }),
      'pickup/hot.war': await zipOf(page('hot')),
    });
    const theirs = [
      'notes.log',
      'deployer/notes',
      'deployer/revisions/mine/a',
      'deployer/bundles/mine/a',
      'repository/a',
      '2026-01-01/summary.txt',
    ];
    writeFiles(path.resolve(home, directory), Object.fromEntries(theirs.map((name) => [name, 'mine'])));
    const filesOf = () => readdirSync(parent, { recursive: true, encoding: 'utf8' });
    const before = filesOf();

    const first = await startServerIn(home);
    await first.deploy(folderNamed('shop', serving('shop', "''")));
    await first.refuse(folderNamed('bad', nodeApp('bad', 'throw new Error()')));
    await first.server.stop();
    expect(filesOf().filter((name) => /startupFailed$/.test(name))).toHaveLength(1);

    const second = await startServerIn(home, { clean: true });
    expect(filesOf()).toEqual(expect.arrayContaining(before));
    expect(filesOf().filter((name) => /startupFailed$|activator\.js$/.test(name))).toEqual([]);
    expect((await second.list()).map(({ name }) => name)).toEqual(['hot.war']);
  },
);

test('a killed server takes its regions with it, even one in a loop, and the next start recovers', async () => {
  const home = makeHome(scratch());
  const first = await spawnServer(home);
  const looping = httpApp(
    'shop',
    '(request, response) => response.end(String(process.pid), () => { while (request.url === "/loop"); })',
  );
  await first.cli('deploy', folderNamed('shop', looping));
  const pid = Number((await ask(first.port, '/shop/loop')).text);
  first.child.kill('SIGKILL');
  await expect.poll(() => isRunning(pid)).toBe(false);

  const second = await spawnServer(home);
  expect((await ask(second.port, '/shop/')).status).toBe(200);
  expect(readdirSync(path.join(home, '.control'))).toHaveLength(1);
});
