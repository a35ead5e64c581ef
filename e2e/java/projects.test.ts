import { readFileSync, utimesSync } from 'node:fs';
import path from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { answering } from '../support/apps';
import { writeFiles, zipOf } from '../support/files';
import { manifestOf } from '../support/jars';
import { mavenShop, pom } from '../support/java-projects';
import { isRunning } from '../support/machine';
import { folderNamed, scratch, zipNamed } from '../support/scratch';
import { startServer } from '../support/test-server';

const SOURCES = {
  'pom.xml': pom('shop', '<packaging>war</packaging>'),
  'src/main/webapp/index.html': 'source',
};

async function withOutput(folder: string, text: string, ageSeconds: number) {
  const war = path.join(folder, 'target/shop-1.0-SNAPSHOT.war');
  writeFiles(path.dirname(war), { [path.basename(war)]: await zipOf({ 'index.html': text }) });
  utimesSync(war, new Date(), Date.now() / 1000 - ageSeconds);
  return folder;
}

function withoutTools() {
  vi.stubEnv('PATH', scratch());
  onTestFinished(() => void vi.unstubAllEnvs());
}

test('output that is up to date is used as it is, and older output only with --no-build', async () => {
  const server = await startServer();
  withoutTools();
  const folder = folderNamed('checkout', SOURCES);
  expect(await server.call('deploy', { path: folder, settings: { skipsBuild: true } })).toMatchObject({
    problem: { code: 'SPDE3154E' },
  });
  expect(await server.deploy(await withOutput(folder, 'fresh', -1))).toMatchObject({
    name: 'shop.war',
    isBuilt: true,
  });
  expect((await server.refuse(await withOutput(folder, 'stale', 60))).text).toContain('needs Maven');
  expect(await server.text('/shop/')).toBe('fresh');

  await server.act('deploy', { path: folder, watch: true, settings: { skipsBuild: true } });
  expect(await server.text('/shop/')).toBe('stale');
  await withOutput(folder, 'by hand', 60);
  await expect.poll(() => server.text('/shop/')).toBe('by hand');
});

test('a project with several deployable modules asks which, before it builds', async () => {
  const server = await startServer();
  withoutTools();
  const folder = folderNamed('shop', mavenShop('admin', 'store'));
  expect(await server.refuse(folder)).toMatchObject({
    code: 'SPDE3153E',
    choices: ['admin', 'store'].map((label) => ({ label, path: path.join(folder, label) })),
  });
  expect((await server.refuse(await zipNamed('shop.zip', mavenShop('admin', 'store')))).text).toContain(
    'admin, store. Unpack it first.',
  );
});

test('a check builds nothing, and a build file does not make a project of what runs as it is', async () => {
  const server = await startServer();
  withoutTools();
  expect(await server.act('check', { paths: [folderNamed('shop', SOURCES)] })).toMatchObject({
    deployed: [{ type: 'project' }],
    warnings: [{ code: 'SPDE3156W' }],
  });
  const buildFile = { 'pom.xml': pom('packaging') };
  expect((await server.deploy(folderNamed('node', { ...answering('node', ''), ...buildFile }))).type).toBe(
    'node',
  );
  const site = {
    'index.html': '',
    'tool.jar': await zipOf(manifestOf({ 'Main-Class': 'a.B' })),
    ...buildFile,
  };
  expect((await server.deploy(folderNamed('site', site))).type).toBe('site');
});

test.skipIf(process.platform === 'win32')(
  "a wrapper's output is shown as it comes, and a cancel ends it",
  async () => {
    const server = await startServer();
    const pidFile = path.join(scratch(), 'pid');
    const mvnw = `#!/bin/sh\r\necho $$ > '${pidFile}'\r\necho "in $PWD/src"\r\nexec sleep 600\r\n`;
    const outcome = server.call('deploy', { path: folderNamed('shop', { ...SOURCES, mvnw }) });
    await expect
      .poll(() => server.state().deployments)
      .toMatchObject([{ stage: 'build', output: [expect.stringMatching(/^\$ mvnw .*package$/), 'in src'] }]);
    await server.act('dismissDeployment', { id: server.state().deployments[0]!.id });
    expect(await outcome).toMatchObject({ problem: { code: 'SPDE3022W' } });
    expect([isRunning(Number(readFileSync(pidFile, 'utf8'))), server.revisions()]).toEqual([false, []]);
  },
);
