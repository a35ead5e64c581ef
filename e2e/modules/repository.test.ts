import { createHash, randomBytes } from 'node:crypto';
import { readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { valueOf } from '../../server-core/api/failure';
import { bundleFiles, exporting, serving } from '../support/bundles';
import { inFolder, writeFiles, zipOf, type Files } from '../support/files';
import { scratch, zipNamed } from '../support/scratch';
import { startServer, startServerIn, type TestServer } from '../support/test-server';

const jar = (identity: string, files?: Files) => zipOf(bundleFiles(identity, {}, files));
const itemsOf = async (server: TestServer) => valueOf(await server.call('listRepository', {}));
const namesIn = async (server: TestServer) =>
  (await itemsOf(server))
    .map(({ name }) => name)
    .sort()
    .join(' ');

function searching(patterns: Record<string, string>, repositoryChain?: string[]): Files {
  const repositories = Object.fromEntries(
    Object.entries(patterns).map(([name, searchPattern]) => [name, { searchPattern }]),
  );
  return { 'config/repository.config': JSON.stringify({ repositories, repositoryChain }) };
}

describe('a search pattern', () => {
  test.for([
    ['lib/{bundle}', 'top unpacked upper'],
    ['lib/*.jar', 'top upper'],
    ['lib', 'top unpacked upper'],
    ['lib/m2/**/{bundle}.jar', 'maven'],
    ['lib/ivy/{org}/{name}/{version}/{bundle}.jar', 'ivy'],
    ['lib/**', 'ivy maven top unpacked upper'],
    ['${SHELF}/m2/**/*.jar', 'maven'],
    ['${ABSENT::lib}/top.jar', 'top'],
  ] as const)('%s finds %s', async ([pattern, found]) => {
    vi.stubEnv('SHELF', 'lib');
    onTestFinished(() => void vi.unstubAllEnvs());
    const server = await startServer({
      ...searching({ own: pattern }),
      ...inFolder('lib', {
        'top.jar': await jar('top'),
        'UPPER.JAR': await jar('upper'),
        '.hidden.jar': await jar('hidden'),
        ...inFolder('unpacked', bundleFiles('unpacked', {}, { 'lib/inner.jar': await jar('inner') })),
        'm2/com/acme/maven/1.0/maven-1.0.jar': await jar('maven'),
        'm2/com/acme/maven/1.0/maven-1.0.pom': '<project/>',
        'm2/com/acme/maven/1.0/maven-1.0-sources.jar': await zipOf({ 'A.java': '' }),
        'ivy/acme/ivy/1.0/ivy.jar': await jar('ivy'),
      }),
    });
    expect(await namesIn(server)).toBe(found);
    expect(server.entries.filter(({ code }) => code?.startsWith('SPOP'))).toEqual([]);
  });

  test('ends where a link leads back up', async () => {
    const server = await startServer({ ...searching({ own: 'lib/**' }), 'lib/a/a.jar': await jar('a') });
    symlinkSync(path.join(server.home, 'lib'), path.join(server.home, 'lib/a/up'), 'junction');
    expect(await namesIn(server)).toBe('a');
  });

  test('that cannot be used costs only its own repository', async () => {
    const server = await startServer({
      ...searching({ unset: '${ABSENT}/**', own: 'lib' }, ['unset', 'unknown', 'own']),
      'lib/a.jar': await jar('a'),
    });
    expect(await namesIn(server)).toBe('a');
    expect(server.logged('SPOP3000W').map(({ text }) => text)).toEqual([
      expect.stringContaining('${ABSENT}, which is not set'),
      expect.stringContaining("not in 'repositories'"),
    ]);
  });
});

describe('the same bundle in two repositories, reached by two paths', () => {
  const line = (text: string) => zipOf(exporting('line', 'line', `module.exports = '${text}'`));
  const prompt = exporting('prompt', 'prompt', "module.exports = require('line')", {
    'Export-Package': 'prompt;uses:=line',
    'Import-Package': 'line',
  });

  async function deployOn(first: Buffer, second: Buffer) {
    const server = await startServer({
      ...searching({ second: 'b', first: 'a' }, ['first', 'second']),
      'a/line.jar': first,
      'b/line.jar': second,
      'b/prompt.jar': await zipOf(prompt),
    });
    await server.deploy(
      await zipNamed(
        'app.jar',
        serving('app', "[require('line'), require('prompt')]", { 'Import-Package': 'line,prompt' }),
      ),
    );
    return server;
  }

  test('is one provider if the bytes are the same', async () => {
    const bytes = await line('same');
    const server = await deployOn(bytes, bytes);
    expect([await server.text('/app/'), server.logged('SPOP0002W')]).toEqual(['same,same', []]);
  });

  test("is the earlier one if they differ, with each one's origin and hash in a warning", async () => {
    const copies = [await line('first'), await line('second')] as const;
    const server = await deployOn(...copies);
    expect(await server.text('/app/')).toBe('first,first');
    const [first, second] = copies.map((bytes) => createHash('sha256').update(bytes).digest('hex'));
    expect(server.logged('SPOP0002W').map(({ text }) => text)).toEqual([
      expect.stringContaining(`${first} (first), the other ${second} (second)`),
    ]);
  });
});

test('what cannot be used is reported once, and taken up when it is mended', async () => {
  const server = await startServer();
  const kit = 'Library-SymbolicName: kit\nImport-Bundle: a\n';
  await server.addToRepository('kit.libd', kit);
  await server.addToRepository('kit-again.libd', kit);
  await server.addToRepository('cut.jar', (await jar('cut')).subarray(0, 100));
  await server.addToRepository('odd.jar', await jar('odd@one'));
  for (let look = 0; look < 2; look++) expect(await namesIn(server)).toBe('kit');
  expect(
    ['SPOP0001W', 'SPOP0003W', 'SPOP0004W'].map((code) => server.logged(code).map(({ text }) => text)),
  ).toEqual([
    [expect.stringContaining('kit-again.libd')],
    [expect.stringContaining('cut short')],
    [expect.stringContaining("Line 3 (Bundle-Version): 'one'")],
  ]);

  await server.addToRepository('cut.jar', await jar('cut'));
  rmSync(path.join(server.home, 'repository/libraries/usr'), { recursive: true });
  expect(await namesIn(server)).toBe('cut');
});

test('a change is noticed unasked', async () => {
  const server = await startServer();
  await itemsOf(server);
  const before = server.state().repositoryEdition;
  await server.addToRepository('a.jar', await jar('a'));
  await expect.poll(() => server.state().repositoryEdition).toBeGreaterThan(before);
});

test("reads a jar's directory and manifest, and none of its other entries", async () => {
  const bytes = await jar('big', { 'Big.class': randomBytes(1_000_000) });
  const server = await startServer({ 'repository/bundles/usr/big.jar': bytes.fill(0, 10_000, 900_000) });
  expect(await namesIn(server)).toBe('big');
});

test('the cache spares unchanged files a second reading, and a damaged cache costs nothing', async () => {
  const folder = writeFiles(scratch(), { 'a.jar': await jar('kept'), 'b.jar': await jar('old') });
  const first = await startServer(searching({ own: folder }));
  await itemsOf(first);
  await first.server.stop();
  const cache = path.join(first.home, 'work/repository/index.json');
  writeFileSync(cache, readFileSync(cache, 'utf8').replaceAll('"kept"', '"cached"'));
  writeFiles(folder, { 'b.jar': await jar('new') });

  const second = await startServerIn(first.home);
  expect(await namesIn(second)).toBe('cached new');
  await second.server.stop();
  writeFileSync(cache, '{"release');
  expect(await namesIn(await startServerIn(first.home))).toBe('kept new');
});
