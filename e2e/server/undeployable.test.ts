import { expect, test } from 'vitest';
import { explain } from '../../server-core/api/message';
import { zipOf } from '../support/files';
import { manifestOf } from '../support/jars';
import { runCli } from '../support/programs';
import { fileNamed, zipNamed } from '../support/scratch';
import { startServer } from '../support/test-server';

const manifest = manifestOf({ 'Created-By': 'Maven' });
const licence = '<?xml version="1.0"?>\n<!-- <licence> -->\n';

test('a thing that cannot be deployed is given its name and the next step', async () => {
  const server = await startServer();
  const ear = {
    ...manifest,
    'shop.war': await zipOf({ 'index.html': '' }),
    'beans.jar': await zipOf(manifest),
  };
  for (const [artifact, name, step] of [
    [
      await zipNamed('shop.ear', ear),
      'is an EAR, which needs a full Jakarta EE server. It holds shop.war.',
      'deploy each WAR',
    ],
    [
      await zipNamed('shop.zip', { 'META-INF/application.xml': '<application/>' }),
      'is an EAR',
      'deploy each WAR',
    ],
    [await zipNamed('shop.kar', { 'repository/a/1/a-1.jar': '' }), 'is a Karaf archive', 'to the repository'],
    [fileNamed('a.xml', `${licence}<features name="a"/>`), 'is a Karaf features file', 'list them in a plan'],
    [await zipNamed('junit.jar', { ...manifest, 'a/B.class': '' }), 'is a plain library jar', 'WEB-INF/lib'],
    [await zipNamed('a-sources.jar', { 'a/B.java': '' }), 'is a sources jar', "lacks '-sources'"],
    [
      fileNamed('ROOT.xml', Buffer.from(`\ufeff${licence}<Context docBase="a">`, 'utf16le')),
      'is a Tomcat context file',
      'docBase',
    ],
    [fileNamed('pom.xml', '<project/>'), "is a project's build file", 'the folder'],
    [fileNamed('other.xml', '<notes/>'), 'is not something that can be deployed', 'Deploy a WAR'],
  ] as const)
    expect(explain(await server.refuse(artifact)), artifact).toMatchObject({
      message: expect.stringContaining(name),
      remedy: expect.stringContaining(step),
    });
  expect(server.revisions()).toEqual([]);
});

test('a dry run names it too', async () => {
  const { status, stderr } = await runCli([
    'resolve',
    fileNamed('a.xml', '<features/>'),
    '--repository',
    'none/*',
  ]);
  expect([status, stderr]).toEqual([1, expect.stringContaining('is a Karaf features file')]);
});
