import { describe, expect, test } from 'vitest';
import { describeMissing, missingReportOf } from '../../api/missing-report';
import { describeProblems } from '../../api/resolution';
import { resolve } from '../resolve';
import { bundle, library, problemsOf, wiresOf } from '../test-support/resolving';

const app = (headers: Record<string, string>) => bundle('app', headers);
const sentencesOf = (chain: readonly { bundle: string; says: string }[]) =>
  chain.map((link) => `${link.bundle} ${link.says}`);

describe('something missing', () => {
  test('is followed from the artifact to the root cause', async () => {
    const [problem, ...others] = await problemsOf(app({ 'Import-Package': 'a' }), [
      bundle('first', { 'Export-Package': 'a', 'Require-Bundle': 'second' }),
      bundle('second', { 'Import-Package': 'gone;version="[1,2)"' }),
    ]);
    expect([problem!.kind, problem!.subject, others]).toEqual(['missing-package', 'gone', []]);
    expect(sentencesOf(problem!.chains[0]!)).toEqual([
      'app 1.0.0 imports a',
      'first 1.0.0 requires the bundle second',
      'second 1.0.0 imports gone [1.0.0,2.0.0)',
    ]);
    expect(problem!.fix).toContain('Add a bundle that exports gone [1.0.0,2.0.0)');
  });

  test('carries its name, range and attributes as data', async () => {
    const problems = await problemsOf(
      app({ 'Import-Package': 'a;version="[1,2)";vendor=us', 'Import-Bundle': 'b;version=3' }),
      [],
    );
    expect(problems.map(({ missing }) => missing)).toEqual([
      { requirer: 'app 1.0.0', namespace: 'osgi.identity', name: 'b', range: '3.0.0', attributes: {} },
      {
        requirer: 'app 1.0.0',
        namespace: 'osgi.wiring.package',
        name: 'a',
        range: '[1.0.0,2.0.0)',
        attributes: { vendor: 'us' },
      },
    ]);
  });

  test('is summed up by prefix, with one near miss for a group and the advice once', async () => {
    const many = Array.from({ length: 40 }, (_, index) => `com.acme.tea.p${index}`).join(';');
    const problems = await problemsOf(
      app({ 'Import-Package': `${many};version=2,org.cake;fresh=true,first`, 'Require-Bundle': 'cup' }),
      [
        bundle('old', { 'Export-Package': `${many};version=1` }),
        bundle('first', { 'Export-Package': 'first', 'Import-Package': 'org.deep' }),
      ],
    );
    const report = missingReportOf({ problems })!;
    expect([report.summary, ...describeMissing(report).split('\n')]).toEqual([
      'Nothing supplies 42 packages and 1 other need.',
      'app 1.0.0 imports, and nothing exports:',
      '  40 packages below com.acme.tea at 2.0.0 or later',
      '    Close: old 1.0.0 exports com.acme.tea.p0 1.0.0, which is outside the range.',
      '  org.cake with fresh=true',
      'app 1.0.0 imports first',
      'first 1.0.0 imports, and nothing exports:',
      '  org.deep',
      'Fix: Put a bundle that exports them in the repository, or correct Import-Package.',
      'app 1.0.0 requires the bundle cup, but no such bundle is available.',
      'Fix: Add cup to the repository, or take it out of the Require-Bundle of app 1.0.0.',
    ]);
  });

  test.for([
    ['version', 'com.acme;version=2', 'com.acme;version=1', {}, 'outside the range'],
    ['attribute', 'com.acme;vendor=us', 'com.acme;vendor=them', {}, 'but with vendor=them'],
    ['attribute', 'com.acme', 'com.acme;api=inner;mandatory:=api', {}, 'who ask for api=inner'],
    ['scope', 'com.acme', 'com.acme', { scope: 'shop-1' }, 'only inside the scope shop-1'],
    ['spelling', 'com.acme.greeet', 'com.acme.greet', {}, 'com.acme.greet is available'],
  ] as const)('has a near miss of %s, for %s', async ([kind, imported, exported, more, words]) => {
    const near = bundle('near', { 'Export-Package': exported }, more);
    const [problem] = await problemsOf(app({ 'Import-Package': imported }), [near]);
    expect(problem!.nearMisses).toEqual([{ kind, message: expect.stringContaining(words) }]);
  });

  test.for([
    [
      { 'Require-Capability': 'disk;filter:="(&(size>=20)(!(kind=tape)))"' },
      'a capability disk whose size is at least 20 and kind is not tape',
    ],
    [
      { 'Bundle-RequiredExecutionEnvironment': 'JavaSE-99' },
      'an execution environment whose name is JavaSE and version is 99',
    ],
    [
      { 'Import-Library': 'kit;version=2' },
      'imports the library kit 2.0.0 or later, but the repository has no such library',
    ],
    [{ 'Import-Library': 'kit' }, 'imports the library kit 1.0.0, which lists the bundle core'],
  ] as const)('is worded with no filter: %j', async ([headers, words]) => {
    const problems = await problemsOf(app(headers), [], { libraries: [library('kit@1.0.0', 'core')] });
    expect(problems[0]!.message).toContain(words);
    expect(problems[0]!.message + describeProblems(problems)).not.toMatch(/\([&|!]|\(\w+[<>~]?=/);
  });
});

describe('a uses conflict', () => {
  const shell = bundle('shell', { 'Export-Package': 'line;version=1.0,console;uses:=line' });
  const newline = bundle('newline', { 'Export-Package': 'line;version=2.11' });

  test('names the package, both providers, both chains and a fix', async () => {
    const [problem, ...others] = await problemsOf(
      app({ 'Import-Package': 'console,line;version="[2.11,3)"' }),
      [shell, newline],
    );
    expect([problem!.message, others]).toEqual([
      'app 1.0.0 would see the package line twice, as 2.11.0 from newline 1.0.0 and as 1.0.0 from shell 1.0.0.',
      [],
    ]);
    expect(problem!.chains.map(sentencesOf)).toEqual([
      ['app 1.0.0 imports line [2.11.0,3.0.0)', 'newline 1.0.0 exports line 2.11.0'],
      [
        'app 1.0.0 imports console',
        'shell 1.0.0 exports console 0.0.0, which uses line',
        'shell 1.0.0 exports line 1.0.0',
      ],
    ]);
    expect(problem!.fix).toContain('let the import in app 1.0.0 accept 1.0.0');
  });

  describe('at the end of a chain of 100 bundles over two versions of a library', () => {
    const link = (index: number) =>
      bundle(`link${index}`, {
        'Export-Package': `p${index};uses:="lib${index < 99 ? `,p${index + 1}` : ''}"`,
        'Import-Package': index < 99 ? `lib,p${index + 1}` : 'lib;version="[1,2)"',
      });
    const repository = [
      ...['1', '2'].map((version) =>
        bundle(`lib@${version}`, { 'Export-Package': `lib;version=${version}` }),
      ),
      ...Array.from({ length: 100 }, (_, index) => link(index)),
    ];
    const impossible = { applications: [[app({ 'Import-Package': 'p0,lib;version=2' })]], repository };

    test('is avoided by moving the whole chain to the old version', async () => {
      const wires = await wiresOf(app({ 'Import-Package': 'p0,lib' }), repository);
      expect(wires.filter((wire) => wire.endsWith(' lib lib@1.0.0'))).toHaveLength(101);
    });

    test('is proved in a small budget, and given up in a smaller one', async () => {
      expect(await resolve(impossible, { stepBudget: 200_000 })).toMatchObject({
        problems: [{ kind: 'uses-conflict', subject: 'lib' }],
      });
      expect(await resolve(impossible, { stepBudget: 10 })).toMatchObject({
        problems: [{ kind: 'gave-up', message: expect.stringContaining('may still exist') }],
      });
    });
  });
});

test('a long search lets other work run, and can be cancelled', async () => {
  const repository = Array.from({ length: 10_000 }, (_, index) =>
    bundle(`link${index}`, { 'Export-Package': `p${index}`, 'Import-Package': `p${index + 1}` }),
  );
  const cancel = new AbortController();
  const pause = async () => cancel.abort(new Error('cancelled'));
  const search = resolve(
    { applications: [[app({ 'Import-Package': 'p0' })]], repository },
    { signal: cancel.signal, pause },
  );
  await expect(search).rejects.toThrow('cancelled');
});

test('two versions of a singleton are shown with what needs each', async () => {
  const [problem] = await problemsOf(app({ 'Import-Package': 'old,new' }), [
    bundle('only;singleton:=true@1.0.0', { 'Export-Package': 'old' }),
    bundle('only;singleton:=true@2.0.0', { 'Export-Package': 'new' }),
  ]);
  expect(problem!.kind).toBe('singleton-conflict');
  expect(problem!.chains.map((chain) => chain[0]!.says).sort()).toEqual(['imports new', 'imports old']);
});

test('two bulk imports that bring one package are both named', async () => {
  const [problem] = await problemsOf(app({ 'Import-Bundle': 'one,two' }), [
    bundle('one', { 'Export-Package': 'p' }),
    bundle('two', { 'Export-Package': 'p' }),
  ]);
  expect(problem).toMatchObject({
    kind: 'import-clash',
    message: expect.stringContaining('imports p through Import-Bundle one 1.0.0 and Import-Bundle two 1.0.0'),
  });
});
