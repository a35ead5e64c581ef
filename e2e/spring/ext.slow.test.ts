import { expect, test } from 'vitest';
import { withPath } from '../../server-core/artifacts/contents/folder-contents';
import { configSchemas } from '../../server-core/config/schemas';
import { EXT_BUNDLES, packageNamesOf } from '../../server-core/ext';
import { planText } from '../support/bundles';
import { lacksJdk, published } from '../support/java';
import { fileNamed } from '../support/scratch';
import { bundleNames } from '../support/spring';
import { startServer } from '../support/test-server';

const { limits } = configSchemas.deployer.parse({}).deployer;

test('each bundle of ext exports only packages that its jar holds', { timeout: 300_000 }, async () => {
  const withJars = EXT_BUNDLES.filter(({ jar, buildPath }) => jar && !buildPath);
  const jars = Object.values(await published(...withJars.map(({ jar }) => jar![0])));
  const absent: string[] = [];
  for (const [index, definition] of withJars.entries()) {
    const location = fileNamed('a.jar', jars[index]!);
    const context = { location, limits, signal: new AbortController().signal };
    const files = await withPath(location, context, (contents) => contents.list());
    const held = new Set(files.map((file) => file.replace(/\/[^/]*$/, '').replaceAll('/', '.')));
    absent.push(...packageNamesOf(definition).filter((name) => !held.has(name)));
  }
  expect(absent).toEqual([]);
});

test.skipIf(lacksJdk())(
  'plans can list every bundle of ext, which all start, and once',
  { timeout: 300_000 },
  async () => {
    const server = await startServer();
    const members = EXT_BUNDLES.map(({ name }) => `<artifact type="bundle" name="${name}"/>`);
    for (const name of ['first', 'second'])
      await server.deploy(
        fileNamed(
          `${name}.plan`,
          planText(`name="${name}" version="1" scoped="true" atomic="true"`, ...members),
        ),
      );
    expect((await bundleNames(server)).sort()).toEqual(EXT_BUNDLES.map(({ name }) => name).sort());
    expect(server.entries.filter(({ severity }) => severity === 'error')).toEqual([]);
  },
);
