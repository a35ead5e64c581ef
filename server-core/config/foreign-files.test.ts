import path from 'node:path';
import { expect, test } from 'vitest';
import { folderNamed } from '../../e2e/support/scratch';
import { readConfig } from './read-config';

test("Virgo's config files are each reported, with where their settings go", async () => {
  const home = folderNamed('home', {
    'config/tomcat-server.xml': '',
    'config/db.properties': '',
    'config/keystore': '',
    'config/servlet/web.xml': '',
    'configuration/org.eclipse.virgo.repository.properties': '',
  });
  const { messages } = await readConfig(path.join(home, 'config'));
  expect(
    messages.map(({ code, inserts, reason }) => [code, path.basename(String(inserts.file)), reason]),
  ).toEqual([
    ['SPCO3006W', 'db.properties', expect.stringContaining('deploy it')],
    ['SPCO3006W', 'tomcat-server.xml', expect.stringContaining('servletContainer.config')],
    ['SPCO3006W', 'org.eclipse.virgo.repository.properties', expect.stringContaining('repository.config')],
  ]);
});
