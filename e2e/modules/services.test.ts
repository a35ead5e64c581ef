import { expect, test } from 'vitest';
import { activating, parFiles, serving } from '../support/bundles';
import { writeFiles } from '../support/files';
import { folderNamed } from '../support/scratch';
import { startServer } from '../support/test-server';

const providing = (name: string, answer: string, properties = {}) =>
  activating(
    name,
    `context.registerService('Greeter', { greet: () => '${answer}' }, ${JSON.stringify(properties)})`,
  );
const asking = (name: string, filter = '') =>
  serving(name, 'greeter.greet()', {}, `const greeter = await context.getService('Greeter', '${filter}')`);

test('within a region a service is the object itself', async () => {
  const server = await startServer();
  const consumer = serving(
    'web',
    'found === globalThis.original',
    {},
    "const found = await context.getService('Thing')",
  );
  await server.deploy(
    folderNamed(
      'a.par',
      parFiles(
        'a',
        consumer,
        activating('maker', "context.registerService('Thing', (globalThis.original = {}))"),
      ),
    ),
  );
  expect(await server.text('/web/')).toBe('true');
});

test('across regions data, properties and errors pass, and anything else is refused in words', async () => {
  const server = await startServer();
  const service =
    "{ size: 3, echo: async (value) => value, fail() { throw Object.assign(new RangeError('too far'), { code: 'FAR' }); } }";
  await server.deploy(
    folderNamed('provider', activating('provider', `context.registerService('Thing', ${service})`)),
  );
  await server.deploy(
    folderNamed(
      'app',
      serving(
        'app',
        'eval(decodeURIComponent(request.url.slice(2)))',
        {},
        "const thing = await context.getService('Thing')",
      ),
    ),
  );
  const evaluate = (source: string) => server.text(`/app/?${encodeURIComponent(source)}`);
  expect(
    await evaluate('thing.echo(new Map([[1n, new Date(5)]])).then((map) => map.get(1n).getTime())'),
  ).toBe('5');
  expect(await evaluate('thing.size')).toBe('3');
  expect(await evaluate('thing.fail().catch((error) => [error.name, error.code, error.message])')).toBe(
    'RangeError,FAR,too far',
  );
  expect(await evaluate('thing.gone()')).toBe("The service 'Thing' has no method 'gone'.");
  expect(await evaluate('thing.echo(() => 1)')).toContain('Only data can pass');
});

test('the best match is the highest ranking that passes the filter, then the oldest', async () => {
  const server = await startServer();
  for (const [name, properties] of Object.entries({
    old: { lang: 'en' },
    young: { lang: 'en' },
    top: { lang: 'fr', 'service.ranking': 5 },
  }))
    await server.deploy(folderNamed(name, providing(name, name, properties)));
  await server.deploy(folderNamed('any', asking('any')));
  await server.deploy(folderNamed('english', asking('english', '(LANG=e*)')));
  expect([await server.text('/any/'), await server.text('/english/')]).toEqual(['top', 'old']);
});

test('a consumer waits for its provider, and holds up no other deployment', async () => {
  const server = await startServer();
  const consumer = server.deploy(folderNamed('app', asking('app')));
  await expect.poll(() => server.state().deployments).toMatchObject([{ stage: 'start' }]);
  await server.deploy(folderNamed('provider', providing('provider', 'at last')));
  await consumer;
  expect(await server.text('/app/')).toBe('at last');
});

test('calls follow a replaced provider, and none fails meanwhile', async () => {
  const server = await startServer();
  const provider = folderNamed('provider', providing('provider', 'v0'));
  await server.deploy(provider);
  await server.deploy(folderNamed('app', asking('app')));
  const answers = new Set<string>();
  const keepAsking = async () => {
    while (!answers.has('v3')) answers.add(await server.text('/app/'));
  };
  const traffic = Promise.all([keepAsking(), keepAsking(), keepAsking()]);
  for (const version of ['v1', 'v2', 'v3'])
    await server.deploy(writeFiles(provider, providing('provider', version)));
  await traffic;
  expect([...answers].filter((answer) => !/^v\d$/.test(answer))).toEqual([]);
});

test('a replacement that fails is never seen by consumers', async () => {
  const server = await startServer();
  const provider = folderNamed('provider', providing('provider', 'good'));
  await server.deploy(provider);
  const track = "context.trackServices('Greeter', null, ({ type }) => context.logger().info(type))";
  await server.deploy(
    folderNamed(
      'app',
      serving('app', 'greeter.greet()', {}, `${track}; const greeter = await context.getService('Greeter')`),
    ),
  );
  await server.refuse(
    writeFiles(
      provider,
      activating(
        'provider',
        "context.registerService('Greeter', {}, { 'service.ranking': 9 }); await new Promise(setImmediate); await new Promise(setImmediate); throw 1;",
      ),
    ),
  );
  expect([await server.text('/app/'), server.output()]).toEqual(['good', ['arrived']]);
});

test('a tracker hears of arrivals, and of departures by unregister, undeploy and crash', async () => {
  const server = await startServer();
  await server.deploy(folderNamed('early', providing('early', '', { id: 'early' })));
  await server.deploy(
    folderNamed(
      'watcher',
      activating(
        'watcher',
        "context.trackServices('Greeter', '(id=*)', ({ type, properties }) => context.logger().info(type, properties.id))",
      ),
    ),
  );
  const register = (id: string) =>
    `const registration = context.registerService('Greeter', {}, { id: '${id}' })`;
  await server.deploy(
    folderNamed('fickle', serving('fickle', 'registration.unregister()', {}, register('fickle'))),
  );
  await server.deploy(folderNamed('frail', serving('frail', 'process.exit(1)', {}, register('frail'))));
  await server.ask('/fickle/');
  await expect.poll(server.output).toContain('departed fickle');
  await server.undeploy('early');
  await server.ask('/frail/');
  await expect
    .poll(server.output)
    .toEqual([
      'arrived early',
      'arrived fickle',
      'arrived frail',
      'departed fickle',
      'departed early',
      'departed frail',
    ]);
});

test("a scope's own service hides a global one, and it publishes only what it marks as global", async () => {
  const server = await startServer();
  await server.deploy(folderNamed('outer', providing('outer', 'outer', { 'service.ranking': 1 })));
  await server.deploy(folderNamed('a.par', parFiles('a', providing('inner', 'inner'), asking('inside'))));
  await server.deploy(
    folderNamed(
      'b.par',
      parFiles(
        'b',
        asking('lacking'),
        providing('open', 'open', { 'com.springsource.service.scope': 'global', id: 'open' }),
      ),
    ),
  );
  await server.deploy(folderNamed('outside', asking('outside', '(id=open)')));
  expect(await Promise.all(['/inside/', '/lacking/', '/outside/'].map(server.text))).toEqual([
    'inner',
    'outer',
    'open',
  ]);
});
