import { readFileSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { httpApp } from '../support/apps';
import type { Files } from '../support/files';
import { runCli } from '../support/programs';
import { folderNamed, scratch } from '../support/scratch';
import { startServer } from '../support/test-server';

const appending = httpApp(
  'app',
  `(_, response) => { const fs = require('fs'); fs.appendFileSync('data/notes.txt', '+'); response.end(fs.readFileSync('data/notes.txt')); }`,
);

function withLinkedData(name: string, files: Files) {
  const [folder, data] = [folderNamed(name, files), folderNamed('outside', { 'notes.txt': 'notes' })];
  symlinkSync(data, path.join(folder, 'data'), 'junction');
  return { folder, notes: () => readFileSync(path.join(data, 'notes.txt'), 'utf8') };
}

test('writes reach linked data from each revision, and deleting the revisions leaves it', async () => {
  const { folder, notes } = withLinkedData('app', appending);
  const server = await startServer();
  for (const expected of ['notes+', 'notes++']) {
    await server.deploy(folder);
    expect(await server.text('/app/')).toBe(expected);
  }
  await server.undeploy('app');
  await expect.poll(server.revisions).toEqual([]);
  expect(notes()).toBe('notes++');
});

test("a WAR's linked data is never served as static files, nor as an error page", async () => {
  const errorPage =
    '<error-page><error-code>404</error-code><location>/data/notes.txt</location></error-page>';
  const { folder } = withLinkedData('shop.war', {
    'index.html': 'page',
    'WEB-INF/web.xml': `<web-app>${errorPage}</web-app>`,
  });
  const server = await startServer();
  await server.deploy(folder);
  expect(await server.text('/shop/')).toBe('page');
  for (const target of ['/shop/data/notes.txt', '/shop/data', '/shop/data/'])
    expect(await server.ask(target)).toMatchObject({
      status: 404,
      text: expect.stringContaining('There is nothing at'),
    });
});

test('pack puts linked data into the archive, and no link', async () => {
  const { folder, notes } = withLinkedData('app', appending);
  const archive = path.join(scratch(), 'app.zip');
  const server = await startServer();
  expect((await runCli(['pack', folder, '--output', archive, '--home', server.home])).status).toBe(0);
  await server.deploy(archive);
  expect([await server.text('/app/'), notes()]).toEqual(['notes+', 'notes']);
});
