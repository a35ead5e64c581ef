import { writeFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { describe, expect, test } from 'vitest';
import { answering, echoApp } from '../support/apps';
import { activating, exporting, parFiles, serving } from '../support/bundles';
import { zipOf } from '../support/files';
import { bean } from '../support/jolokia';
import { folderNamed, zipNamed } from '../support/scratch';
import { startServer, type TestServer } from '../support/test-server';

async function startManaged() {
  const server = await startServer();
  return {
    ...server,
    read: async (objectName: string) => (await server.act('readMBean', { objectName })).attributes,
    invoke: (objectName: string, operation: string, ...args: (string | number)[]) =>
      server.act('invokeMBean', { objectName, operation, args }),
    search: (pattern: string) => server.act('listMBeans', { pattern }),
  };
}

const registering = (name: string, source: string) => folderNamed(name, activating(name, source));
const notified = async (server: TestServer, type: string) =>
  (await server.act('readNotifications', {})).filter((each) => each.type === type);

test("every attribute of the server's own beans can be read, and is of the type that it declares", async () => {
  const server = await startManaged();
  await server.addToRepository('lib.jar', exporting('lib', 'lib', ''));
  await server.deploy(
    folderNamed('shop.par', parFiles('shop', serving('web', '1', { 'Import-Package': 'lib' }))),
  );
  const names = await server.search('*:*');
  expect([...new Set(names.map((name) => /type=(\w+)/.exec(name)![1]))].sort().join(' ')).toBe(
    'Connector Deployer Dumps KernelStatus Logger MBeanServerDelegate Model RecoveryMonitor Region Repository Shutdown Trace',
  );
  const typeOf = (value: unknown) => (Array.isArray(value) ? 'list' : typeof value);
  for (const objectName of names) {
    const { attributes, errors } = await server.act('readMBean', { objectName });
    expect(errors).toEqual({});
    for (const { name, type } of (await server.act('describeMBean', { objectName })).attributes)
      if (name !== 'InspectorUrl')
        expect(typeOf(attributes[name]), `${objectName} ${name}`).toBe(type.replace('integer', 'number'));
  }
  expect(await server.read(bean('Model,artifact-type=par,name=shop,version=1.0.0'))).toMatchObject({
    Scoped: true,
    Atomic: true,
  });
  expect(await server.search(bean('Model,artifact-type=bundle,*'))).toEqual([
    bean('Model,artifact-type=bundle,name=lib,version=1.0.0'),
    bean('Model,artifact-type=bundle,name=shop-1-web,version=1.0.0'),
  ]);
});

describe('the Deployer', () => {
  test('deploys, refreshes and undeploys by URI', async () => {
    const server = await startManaged();
    const file = await zipNamed('a b#1%.jar', serving('a', "'one'"));
    const uri = pathToFileURL(file).href;
    expect(await server.invoke(bean('Deployer'), 'deploy', uri)).toEqual({
      type: 'bundle',
      symbolicName: 'a',
      version: '1.0.0',
    });
    writeFileSync(file, await zipOf(serving('a', "'two'")));
    await server.invoke(bean('Deployer'), 'refresh', `file:${file.replace(/^(?!\/)/, '/')}`, 'a');
    expect(await server.text('/a/')).toBe('two');
    await server.invoke(bean('Deployer'), 'undeploy', 'a', 1);
    expect(await server.list()).toEqual([]);
    await expect(server.invoke(bean('Deployer'), 'refresh', uri, 'a')).rejects.toThrow('SPDE0038E');
  });

  test('deploys from the repository, the highest version unless one is given', async () => {
    const server = await startManaged();
    for (const version of ['1.9.0', '1.10.0'])
      await server.addToRepository(`a-${version}.jar`, exporting(`a@${version}`, 'a', ''));
    expect(await server.invoke(bean('Deployer'), 'deploy', 'repository:bundle/a')).toMatchObject({
      version: '1.10.0',
    });
    expect(await server.invoke(bean('Deployer'), 'deploy', 'repository:bundle/a/1.9')).toMatchObject({
      version: '1.9.0',
    });
    expect(await server.read(bean('Repository,name=bundles-usr'))).toMatchObject({ ArtifactCount: 2 });
  });

  test.for([
    [['shop.war'], 'SPCN3012E'],
    [['https://example.invalid/shop.war'], 'SPCN3012E'],
    [['repository:bundle/absent'], 'SPDE0045E'],
    [[], 'deploy(uri) was given 0 arguments'],
  ] as const)('refuses %j', async ([args, words]) => {
    await expect((await startManaged()).invoke(bean('Deployer'), 'deploy', ...args)).rejects.toThrow(words);
  });
});

test("an artifact's bean follows it, acts on it and notifies of it", async () => {
  const server = await startManaged();
  const name = bean('Model,artifact-type=node,name=@acme/shop,version=1.0.0');
  await server.deploy(folderNamed('shop', answering('@acme/shop', '')));
  expect(await notified(server, 'JMX.mbean.registered')).toContainEqual(
    expect.objectContaining({ userData: { mbeanName: name } }),
  );
  await server.invoke(name, 'stop');
  expect([(await server.read(name)).State, (await server.ask('/shop/')).status]).toEqual(['STOPPED', 503]);
  expect(await notified(server, 'jmx.attribute.change')).toContainEqual(
    expect.objectContaining({
      source: name,
      userData: { attributeName: 'State', oldValue: 'ACTIVE', newValue: 'STOPPED' },
    }),
  );
  await server.invoke(name, 'uninstall');
  expect(await server.search(bean('Model,*'))).toEqual([]);
  expect((await notified(server, 'JMX.mbean.unregistered')).map(({ message }) => message)).toContain(name);
});

test('the beans of the kernel, a connector, a region, a logger and dumps are live', async () => {
  const server = await startManaged();
  expect([await server.read(bean('KernelStatus')), await server.read(bean('RecoveryMonitor'))]).toMatchObject(
    [{ Status: 'STARTED' }, { RecoveryComplete: true }],
  );
  await server.deploy(folderNamed('shop', echoApp('shop')));
  const { pid } = (await server.ask('/shop/')).json();
  expect(await server.read(bean(`Connector,name=http-${server.port()}`))).toMatchObject({
    Open: true,
    RequestCount: 1,
  });
  expect((await server.read(bean(`Region,name=shop,pid=${pid}`))).MemoryBytes).toBeGreaterThan(1e7);
  expect(await server.invoke(bean(`Region,name=shop,pid=${pid}`), 'stack')).toMatch(/^idle/);

  const objectName = bean('Logger,name="\\*"');
  await server.act('writeMBean', { objectName, attribute: 'Level', value: 'DEBUG' });
  expect(await server.read(bean('Logger,name=com.springsource.server.cli'))).toEqual({ Level: 'debug' });
  await expect(server.act('writeMBean', { objectName, attribute: 'Level', value: 'loud' })).rejects.toThrow(
    '"verbose"',
  );
  await server.invoke(objectName, 'reset');
  expect(await server.read(objectName)).toEqual({ Level: 'info' });

  const dump = await server.invoke(bean('Dumps'), 'create');
  expect((await server.read(bean('Dumps'))).Dumps).toEqual([dump]);
  expect(await notified(server, 'dump.written')).toMatchObject([{ userData: dump }]);
});

describe("a bundle's bean", () => {
  const objectName = 'shop:type=Cache,name="a,b"';

  test('can be read, written and invoked, and notifies, until its bundle stops', async () => {
    const server = await startManaged();
    const source = `class Cache { size = 1; _secret = 1; get double() { return 2 * this.size; }
        async grow(by) { registration.notify('cache.grown', 'It grew', { by }); return (this.size += by); } }
      const registration = context.registerMBean('${objectName}', new Cache())`;
    await server.deploy(registering('app', source));
    await server.act('writeMBean', { objectName, attribute: 'size', value: '5' });
    expect(await server.invoke('shop:name="a,b",type=Cache', 'grow', 2)).toBe(7);
    expect(await server.act('readMBean', { objectName })).toEqual({
      attributes: { size: 7, double: 14 },
      errors: {},
      operations: ['grow'],
    });
    expect(await notified(server, 'cache.grown')).toMatchObject([
      { source: objectName, message: 'It grew', userData: { by: 2 } },
    ]);

    await expect(server.act('writeMBean', { objectName, attribute: 'size', value: 'big' })).rejects.toThrow(
      'type number',
    );
    await expect(server.act('writeMBean', { objectName, attribute: 'double', value: 1 })).rejects.toThrow(
      'read-only',
    );
    for (const hidden of ['constructor', 'toString', '__defineGetter__'])
      await expect(server.invoke(objectName, hidden)).rejects.toThrow('no operation');
    await server.undeploy('app');
    await expect(server.read(objectName)).rejects.toThrow('not registered');
  });

  test("does not take another's name, or the server's, and a redeploy is no clash", async () => {
    const server = await startManaged();
    const first = registering('first', `context.registerMBean('${objectName}', { owner: 'first' })`);
    for (const folder of [first, first]) await server.deploy(folder);
    expect([await server.read(objectName), server.logged('SPCN0000E')]).toEqual([{ owner: 'first' }, []]);
    await server.deploy(
      registering(
        'second',
        `for (const name of ['${objectName}', '${bean('Mine')}']) context.registerMBean(name, { owner: 'second' })`,
      ),
    );
    expect([await server.read(objectName), await server.search(bean('Mine'))]).toEqual([
      { owner: 'first' },
      [],
    ]);
    expect(server.logged('SPCN0000E')).toHaveLength(2);
  });

  test('in a region that is stuck fails its reading, and holds up no other', async () => {
    const server = await startManaged();
    await server.deploy(
      registering('app', `context.registerMBean('${objectName}', { get never() { for (;;); } })`),
    );
    expect((await server.act('readMBean', { objectName })).errors).toEqual({
      never: "'app' did not answer in 3 seconds.",
    });
    expect(await server.invoke((await server.search(bean('Region,*')))[0]!, 'stack')).toContain(
      'running get never',
    );
  });
});
