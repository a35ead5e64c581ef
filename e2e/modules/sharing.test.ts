import { describe, expect, test } from 'vitest';
import { activating, exporting, parFiles, planText, serving } from '../support/bundles';
import { writeFiles } from '../support/files';
import { fileNamed, folderNamed, zipNamed } from '../support/scratch';
import { bundleNames } from '../support/spring';
import { startServer, startServerIn } from '../support/test-server';

const lib = (text: string) => ({
  ...exporting('lib', 'lib', `module.exports = '${text}';`),
  ...activating('lib', `console.log('start ${text}')`, { 'Export-Package': 'lib' }),
});
const app = serving('app', "require('lib')", { 'Import-Package': 'lib' });
const plan = (isScoped: boolean, ...members: string[]) =>
  fileNamed('p.plan', planText(`name="p" version="1" scoped="${isScoped}" atomic="true"`, ...members));
const member = (type: string, name: string) => `<artifact type="${type}" name="${name}"/>`;

describe('a bundle that is deployed while it runs as a dependency', () => {
  const withDependency = async () => {
    const server = await startServer();
    await server.addToRepository('lib.jar', lib('one'));
    await server.deploy(folderNamed('app', app));
    return server;
  };

  test('is not installed or started again, and runs while either needs it', async () => {
    const server = await withDependency();
    await server.deploy(await zipNamed('lib.jar', lib('one')));
    expect([await bundleNames(server), server.output()]).toEqual([['lib', 'app'], ['start one']]);
    await server.server.stop();

    const second = await startServerIn(server.home);
    await second.undeploy('app');
    expect([await bundleNames(second), second.output()]).toEqual([['lib'], ['start one']]);
    await second.undeploy('lib');
    expect(second.installations()).toEqual([]);
  });

  test("takes the place of the repository's copy if it is another build, and gives it back", async () => {
    const server = await withDependency();
    await server.deploy(await zipNamed('lib.jar', lib('two')));
    await expect.poll(() => server.text('/app/')).toBe('two');
    await expect.poll(() => bundleNames(server)).toEqual(['lib', 'app']);
    await server.undeploy('lib');
    await expect.poll(() => server.text('/app/')).toBe('one');
  });
});

describe("a plan's member that is deployed, and not in the repository", () => {
  test('is shared, and the plan follows its redeploy and is told of its undeploy', async () => {
    const server = await startServer();
    const folder = folderNamed('lib', lib('one'));
    await server.deploy(folder);
    await server.deploy(folderNamed('site.par', parFiles('site', serving('web', "'page'"))));
    await server.addToRepository('app.jar', app);
    const { modules } = await server.deploy(
      plan(false, member('bundle', 'lib'), member('par', 'site'), member('bundle', 'app')),
    );
    expect(modules.map(({ name }) => name)).toEqual(['lib', 'web', 'app']);
    expect([await server.text('/app/'), await server.text('/web/'), server.output()]).toEqual([
      'one',
      'page',
      ['start one'],
    ]);

    await server.deploy(writeFiles(folder, lib('two')));
    await expect.poll(() => server.text('/app/')).toBe('two');
    await server.undeploy('site');
    await expect.poll(async () => (await server.info('p')).warning?.code).toBe('SPDE3075W');
    await server.undeploy('p');
    expect((await server.list()).map(({ name, state }) => [name, state])).toEqual([['lib', 'ACTIVE']]);
  });

  test('is copied into a scope, and cannot be given headers', async () => {
    const server = await startServer();
    await server.deploy(folderNamed('lib', lib('one')));
    const withHeader = '<artifact type="bundle" name="lib"><property name="header:A" value="b"/></artifact>';
    expect((await server.refuse(plan(true, withHeader))).text).toContain("It sets headers of 'lib'");
    await server.deploy(plan(true, member('bundle', 'lib')));
    expect((await server.act('listBundles', {})).map(({ scope }) => scope)).toEqual([undefined, 'p-1']);
  });
});

test.for(['db', 'db.properties'])(
  'a plan names the configuration %s with type="properties"',
  async (name) => {
    const server = await startServer();
    await server.addToRepository('db.properties', 'url=here');
    await server.deploy(fileNamed('mail.properties', 'host=there'));
    await server.addToRepository('app.jar', serving('app', "context.configuration('db').values.url"));
    const { modules } = await server.deploy(
      plan(false, member('properties', name), member('properties', 'mail'), member('bundle', 'app')),
    );
    expect([modules.map((each) => each.name), await server.text('/app/')]).toEqual([
      ['db', 'mail', 'app'],
      'here',
    ]);
  },
);
