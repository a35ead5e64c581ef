import { describe, expect, test } from 'vitest';
import { bundle, library, wiresOf } from './test-support/resolving';

const app = (headers: Record<string, string>) => bundle('app', headers);

test('of equal exports the earlier in the chain is taken, and a higher version before that', async () => {
  const exporter = (name: string, version: string) =>
    bundle(name, { 'Export-Package': `p;version=${version}` });
  const importer = app({ 'Import-Package': 'p' });
  expect(await wiresOf(importer, [exporter('z', '1'), exporter('a', '1')])).toEqual(['app@1.0.0 p z@1.0.0']);
  expect(await wiresOf(importer, [exporter('z', '1'), exporter('a', '2')])).toEqual(['app@1.0.0 p a@1.0.0']);
});

test('cardinality:=multiple wires every provider that the typed filter passes', async () => {
  const disk = (name: string, size: number) =>
    bundle(name, { 'Provide-Capability': `disk;disk=${name};size:Long=${size}` });
  const wanting = app({ 'Require-Capability': 'disk;filter:="(size>=20)";cardinality:=multiple' });
  const wires = await wiresOf(wanting, [disk('small', 3), disk('big', 100), disk('fair', 20)]);
  expect(wires.sort()).toEqual(['app@1.0.0 big big@1.0.0', 'app@1.0.0 fair fair@1.0.0']);
});

test('the Java platform provides its packages and environments', async () => {
  const wires = await wiresOf(
    app({ 'Import-Package': 'javax.sql', 'Bundle-RequiredExecutionEnvironment': 'J2SE-1.5' }),
    [],
  );
  expect(wires.map((wire) => wire.replace(/@\S+/g, '')).sort()).toEqual([
    'app JavaSE system.bundle',
    'app javax.sql system.bundle',
  ]);
});

describe('a bulk import', () => {
  const repository = [
    bundle('core@1.0.0', { 'Export-Package': 'a,b' }),
    bundle('core@2.0.0', { 'Export-Package': 'a,b' }),
    bundle('rival', { 'Export-Package': 'a;version=9' }),
  ];

  test('of a bundle takes all its exports from it, whatever others offer', async () => {
    expect(await wiresOf(app({ 'Import-Bundle': 'core;version="[1,2)"' }), repository)).toEqual([
      'app@1.0.0 a core@1.0.0',
      'app@1.0.0 b core@1.0.0',
    ]);
  });

  test('of a library takes its highest version in range, less optional members that are absent', async () => {
    const libraries = [
      library('kit@1.0.0', 'rival'),
      library('kit@1.5.0', 'core,extra;resolution:=optional'),
      library('kit@2.0.0', 'rival'),
    ];
    expect(
      await wiresOf(app({ 'Import-Library': 'kit;version="[1,2)"' }), repository, { libraries }),
    ).toEqual(['app@1.0.0 a core@2.0.0', 'app@1.0.0 b core@2.0.0']);
  });
});
