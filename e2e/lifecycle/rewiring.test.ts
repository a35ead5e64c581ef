import http from 'node:http';
import { Readable } from 'node:stream';
import { describe, expect, test } from 'vitest';
import { activating, exporting, parFiles, planText, serving } from '../support/bundles';
import { writeFiles, zipOf } from '../support/files';
import { fileNamed, folderNamed } from '../support/scratch';
import { startServer, startServerIn, type TestServer } from '../support/test-server';

const lib = (version: string, name = 'lib') =>
  exporting(`${name}@${version}`, 'lib', `module.exports = '${version}';`);
const middle = exporting('middle', 'middle', "module.exports = 'middle of ' + require('lib');", {
  'Import-Package': 'lib',
});
const using = (name: string, range = '0') =>
  serving('app', `require('${name}')`, { 'Import-Package': `${name};version="${range}"` });
const rewired = (server: TestServer) =>
  server.logged('SPDE3074I').map(({ text }) => /'(.*?)'/.exec(text)![1]);

async function withProvider(range?: string) {
  const server = await startServer();
  const provider = folderNamed('lib', lib('1.0.0'));
  await server.deploy(provider);
  await server.deploy(folderNamed('app', using('lib', range)));
  return { server, provider };
}

describe('when a provider is replaced', () => {
  test('its dependants follow before the deployment returns, failing no request, and follow a rollback too', async () => {
    const { server, provider } = await withProvider();
    const agent = new http.Agent({ keepAlive: true });
    const answers = new Set<string>();
    let isDone = false;
    const clients = Array.from({ length: 4 }, async () => {
      while (!isDone) answers.add((await server.ask('/app/', { agent })).text);
    });
    await server.deploy(writeFiles(provider, lib('2.0.0')));
    expect(await server.text('/app/')).toBe('2.0.0');
    await server.act('rollback', { name: 'lib' });
    expect(await server.text('/app/')).toBe('1.0.0');
    isDone = true;
    await Promise.all(clients);
    agent.destroy();
    expect([...answers].filter((answer) => !/^[12]\.0\.0$/.test(answer))).toEqual([]);
    expect((await server.info('app')).revisions).toHaveLength(1);
  });

  test('a chain is rewired once each, providers first', async () => {
    const server = await startServer();
    const provider = folderNamed('lib', lib('1.0.0'));
    for (const each of [provider, folderNamed('middle', middle), folderNamed('app', using('middle'))])
      await server.deploy(each);
    await server.deploy(writeFiles(provider, lib('2.0.0')));
    expect([await server.text('/app/'), rewired(server)]).toEqual(['middle of 2.0.0', ['middle', 'app']]);
  });

  test('a repository bundle in between is rewired as well', async () => {
    const server = await startServer();
    const provider = folderNamed('lib', lib('1.0.0'));
    await server.addToRepository('middle.jar', middle);
    await server.deploy(provider);
    await server.deploy(folderNamed('app', using('middle')));
    await server.deploy(writeFiles(provider, lib('2.0.0')));
    expect(await server.text('/app/')).toBe('middle of 2.0.0');
  });

  test('two that are wired to each other come to rest', async () => {
    const server = await startServer();
    const side = (name: string, other: string, text: string) => ({
      ...serving(name, `require('${name}').own + require('${other}').own`, {
        'Export-Package': name,
        'Import-Package': other,
      }),
      [`${name}/index.js`]: `exports.own = '${text}';`,
    });
    const [a, b] = [folderNamed('a', side('a', 'b', 'a1')), folderNamed('b', side('b', 'a', 'b1'))];
    await Promise.all([server.deploy(a), server.deploy(b)]);
    await server.deploy(writeFiles(a, side('a', 'b', 'a2')));
    expect([await server.text('/a/'), await server.text('/b/')]).toEqual(['a2b1', 'b1a2']);
    expect((await server.list()).map(({ warning }) => warning)).toEqual([undefined, undefined]);
    expect(server.state().deployments).toEqual([]);
  });

  test('a dependant that cannot use the new one keeps the old, says so, and moves when it can', async () => {
    const { server: first, provider } = await withProvider('[1,2)');
    await first.deploy(writeFiles(provider, lib('2.0.0')));
    expect([await first.text('/app/'), (await first.info('app')).warning?.code]).toEqual([
      '1.0.0',
      'SPDE3075W',
    ]);
    await first.server.stop();

    const second = await startServerIn(first.home);
    expect([await second.text('/app/'), (await second.info('app')).warning?.code]).toEqual([
      '1.0.0',
      'SPDE3075W',
    ]);
    await second.addToRepository('other.jar', lib('1.5.0', 'other'));
    await expect.poll(() => second.text('/app/')).toBe('1.5.0');
    expect((await second.info('app')).warning).toBeUndefined();
  });

  test('a dependant that fails to start on the new one keeps the old', async () => {
    const server = await startServer();
    const provider = folderNamed('lib', lib('1.0.0'));
    await server.deploy(provider);
    const picky = "if (require('lib') !== '1.0.0') throw new Error('too new')";
    await server.deploy(
      folderNamed('app', serving('app', "require('lib')", { 'Import-Package': 'lib' }, picky)),
    );
    await server.deploy(writeFiles(provider, lib('2.0.0')));
    expect([await server.text('/app/'), (await server.info('app')).warning?.reason]).toEqual([
      '1.0.0',
      expect.stringContaining('too new'),
    ]);
  });

  test('a stopped dependant is rewired and stays stopped', async () => {
    const { server, provider } = await withProvider();
    await server.act('stopApplication', { name: 'app' });
    await server.deploy(writeFiles(provider, lib('2.0.0')));
    expect((await server.info('app')).state).toBe('STOPPED');
    await server.act('startApplication', { name: 'app' });
    expect(await server.text('/app/')).toBe('2.0.0');
  });

  test("the old one's activator stops once nothing runs on it", async () => {
    const server = await startServer();
    const active = (version: string) => ({
      ...activating(`lib@${version}`, '', { 'Export-Package': 'lib' }, `console.log('${version} stopped')`),
      'lib/index.js': `module.exports = '${version}';`,
    });
    const provider = folderNamed('lib', active('1.0.0'));
    await server.deploy(provider);
    await server.deploy(folderNamed('app', using('lib')));
    await server.deploy(writeFiles(provider, active('2.0.0')));
    await expect.poll(server.output).toEqual(['1.0.0 stopped']);
  });
});

describe('a provider that is undeployed', () => {
  test('has listed its dependants, which move to another if there is one', async () => {
    const { server } = await withProvider();
    expect((await server.list()).map(({ dependants }) => dependants)).toEqual([
      [{ name: 'app', version: '1.0.0', type: 'bundle' }],
      [],
    ]);
    await server.addToRepository('other.jar', lib('0.9.0', 'other'));
    await server.undeploy('lib');
    expect(await server.text('/app/')).toBe('0.9.0');
  });

  test('leaves a copy with a dependant that has no other', async () => {
    const { server } = await withProvider();
    await server.undeploy('lib');
    await server.act('restartApplication', { name: 'app' });
    expect([await server.text('/app/'), server.logged('SPDE3075W')[0]?.text]).toEqual([
      '1.0.0',
      expect.stringContaining("'app' still runs on lib 1.0.0"),
    ]);
    await expect.poll(async () => (await server.info('app')).warning?.code).toBe('SPDE3075W');
    await server.undeploy('app');
    expect([server.installations(), server.revisions()]).toEqual([[], []]);
  });
});

describe('a deployment that lacks a dependency', () => {
  const waitFor = async (server: TestServer, path: string) => {
    expect((await server.call('deploy', { path, retry: true })).ok).toBe(false);
    expect(server.state().deployments).toMatchObject([{ state: 'failed', isWaiting: true }]);
  };

  test.for([
    ['is deployed', (server: TestServer) => server.deploy(folderNamed('lib', lib('1.0.0')))],
    ['is put in the repository', (server: TestServer) => server.addToRepository('lib.jar', lib('1.0.0'))],
  ] as const)('goes in when that %s', async ([, supply]) => {
    const server = await startServer();
    await waitFor(server, folderNamed('app', using('lib')));
    await supply(server);
    await expect.poll(() => server.text('/app/')).toBe('1.0.0');
    await expect.poll(() => server.state().deployments).toEqual([]);
  });

  test('goes on waiting if what arrives is not enough', async () => {
    const server = await startServer();
    await server.addToRepository('app.jar', using('middle'));
    const members = ['app', 'middle'].map((name) => `<artifact type="bundle" name="${name}"/>`);
    await waitFor(
      server,
      fileNamed('all.plan', planText('name="all" version="1" scoped="false" atomic="true"', ...members)),
    );
    await server.addToRepository('middle.jar', middle);
    await expect
      .poll(() => server.state().deployments)
      .toMatchObject([{ isWaiting: true, stage: 'resolve' }]);
    await server.addToRepository('lib.jar', lib('1.0.0'));
    await expect.poll(() => server.text('/app/')).toBe('middle of 1.0.0');
  });

  test('is kept if it was an upload, until it goes in or is dismissed', async () => {
    const server = await startServer();
    const upload = async (fileName: string, name: string) =>
      server.server.api('admin').upload({ fileName }, Readable.from([await zipOf(using(name))]));
    await upload('app.jar', 'lib');
    await upload('other.jar', 'never');
    expect(server.revisions()).toHaveLength(2);
    await server.act('dismissDeployment', { id: server.state().deployments[1]!.id });
    await server.addToRepository('lib.jar', lib('1.0.0'));
    await expect.poll(() => server.text('/app/')).toBe('1.0.0');
    await expect.poll(server.revisions).toHaveLength(1);
  });

  test('from a script does not wait unless asked to', async () => {
    const server = await startServer();
    await server.refuse(folderNamed('app', using('lib')));
    await server.deploy(folderNamed('lib', lib('1.0.0')));
    expect(server.state().deployments).toEqual([expect.not.objectContaining({ isWaiting: true })]);
    expect(server.logged('SPDE0011E')).toHaveLength(1);
  });
});

test("a plan's PAR keeps its version when another member is refreshed, also after a restart", async () => {
  const first = await startServer();
  const par = (version: string) => parFiles(`inner@${version}`, serving('a', `'${version}'`));
  await first.addToRepository('inner-1.par', par('1.0.0'));
  await first.addToRepository('b.jar', serving('b', '0'));
  const members = ['<artifact type="par" name="inner"/>', '<artifact type="bundle" name="b"/>'];
  await first.deploy(
    fileNamed('all.plan', planText('name="all" version="1" scoped="false" atomic="true"', ...members)),
  );
  await first.server.stop();
  const server = await startServerIn(first.home);
  await server.addToRepository('inner-2.par', par('1.1.0'));
  await server.act('refresh', { name: 'all', module: 'b' });
  expect(await server.text('/a/')).toBe('1.0.0');
  await server.act('refresh', { name: 'all', module: 'a' });
  expect(await server.text('/a/')).toBe('1.1.0');
});
