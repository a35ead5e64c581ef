import { existsSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { nodeApp } from '../support/apps';
import { writeFiles } from '../support/files';
import { deployerConfig, makeHome } from '../support/home';
import { ask } from '../support/http';
import { notebook } from '../support/notebook';
import { runCli } from '../support/programs';
import { folderNamed, scratch } from '../support/scratch';
import { spawnServer } from '../support/spawned-server';

/** A server with an application that has written in its own folder and in its data folder. */
async function withNotes(config?: object) {
  const home = makeHome(scratch(), config && deployerConfig(config));
  const server = await spawnServer(home);
  const folder = folderNamed('notes', notebook());
  const json = async (...words: string[]) => JSON.parse((await server.cli(...words, '--json')).stdout);
  const notes = async (target = '') => (await ask(server.port, `/notes/${target}`)).text;
  expect(await json('deploy', folder)).toMatchObject({ deployed: true, warnings: [] });
  await notes('add');
  return { cli: server.cli, json, notes, folder, dataFolder: path.join(home, 'data/notes') };
}

test('undeploy keeps the data and says where, and data lists and deletes it', async () => {
  const { cli, json, dataFolder } = await withNotes();
  expect((await cli('data')).stdout).toMatch(/^notes +2 KB +notes 1\.0\.0 /m);
  expect(await cli('data', '--delete', 'notes')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('SPDE3108E'),
  });
  expect((await cli('undeploy', 'notes')).stdout).toBe(
    `Undeployed notes 1.0.0\nIts data is kept in ${dataFolder}\n`,
  );
  expect(await json('data')).toEqual([{ name: 'notes', path: dataFolder, bytes: expect.any(Number) }]);
  expect(await json('data', '--delete', 'notes')).toEqual({ deleted: true, name: 'notes' });
  expect((await cli('data')).stdout).toBe('Every data folder is empty.\n');
});

test('deploy --fresh sets the data aside, and undeploy --delete-data deletes it', async () => {
  const { cli, notes, folder, dataFolder } = await withNotes();
  expect((await cli('deploy', folder, '--fresh')).stderr).toContain('<SPDE3107W>');
  expect(await notes()).toBe('');
  await notes('add');
  expect((await cli('undeploy', 'notes', '--delete-data')).stdout).toBe('Undeployed notes 1.0.0\n');
  expect(existsSync(dataFolder)).toBe(false);
});

test("a deployment gives its own warnings and the reason for a handover, and no earlier one's", async () => {
  const { cli, json, notes, folder } = await withNotes();
  expect(await cli('deploy', writeFiles(folder, { 'notes.txt': 'one' }))).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/^<SPDE3100I> .*\n<SPDE3101W> .*notes\.txt/),
  });
  await notes('add');
  expect((await json('deploy', writeFiles(folder, { 'notes.txt': 'two' }))).warnings).toMatchObject([
    { code: 'SPDE3101W', message: expect.stringContaining('notes.txt') },
  ]);
  expect((await cli('stop', 'notes')).stderr).toBe('');
  expect(await json('configure', 'notes', '--redeploy', 'handover')).toMatchObject({ warnings: [] });
  expect((await cli('start', 'notes')).stderr).toBe('');
  expect((await cli('restart', 'notes')).stderr).toMatch(/^<SPDE3100I> .*\n$/);
});

test('the redeploy mode and the health path are set, shown and removed', async () => {
  const { cli, json, folder } = await withNotes({ deploymentTimeoutSeconds: 3 });
  await cli('deploy', folder, '--redeploy', 'handover', '--health', '/up?deep');
  expect((await cli('configure', 'notes')).stdout).toContain('Redeploy: handover\nHealth path: /up?deep\n');
  expect(await cli('configure', 'notes', '--health', '/ill')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('SPDE3103E'),
  });
  await cli('configure', 'notes', '--redeploy', 'auto', '--no-health');
  expect(await json('configure', 'notes')).toEqual({ env: {} });
});

test('a version that dies just after it listens fails with its last output', async () => {
  const { cli, notes, folder } = await withNotes();
  const script = `require('node:http').createServer().listen(3000, () => {
    console.log('opening the ledger');
    setTimeout(() => process.exit(3), 20);
  });`;
  const { status, stdout, stderr } = await cli(
    'deploy',
    writeFiles(folder, nodeApp('notes', script)),
    '--json',
  );
  expect([status, stderr]).toEqual([1, expect.stringContaining('    opening the ledger\n')]);
  expect(JSON.parse(stdout)).toMatchObject({ deployed: false, warnings: [] });
  expect(await notes()).toBe('x');
});

test('--farm warns that it ignores the options for data and handover', async () => {
  const { cli } = await spawnServer(makeHome(scratch()));
  const folder = folderNamed('notes', notebook());
  const { stderr } = await cli('deploy', folder, '--farm', '--fresh', '--redeploy', 'auto', '--no-health');
  expect(stderr.match(/--[\w-]+(?=' has no effect)/g)).toEqual(['--fresh', '--redeploy', '--no-health']);
});

test.for([
  [['deploy', 'shop', '--redeploy', 'later'], 'auto, overlap, handover'],
  [['configure', 'shop', '--health', 'up'], 'starts with /'],
  [['configure', 'shop', '--health', '/is up'], 'no spaces'],
  [['data', '--delete'], 'argument missing'],
] as const)('%j is wrong usage', async ([words, hint]) => {
  expect(await runCli([words[0], '--home', scratch(), ...words.slice(1)])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(hint),
  });
});
