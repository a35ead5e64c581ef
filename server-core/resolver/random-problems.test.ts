import fc from 'fast-check';
import { expect, test } from 'vitest';
import { resolve } from './resolve';
import {
  candidatesFor,
  hasSolution,
  installedBy,
  isValid,
  type Choices,
  type Module,
  type Need,
} from './test-support/exhaustive-search';
import { bundle } from './test-support/resolving';

const PACKAGES = ['p', 'q', 'r', 's'];
const NAMES = ['a', 'b', 'c'];
const version = fc.constantFrom(1, 2);
const seldom = fc.constantFrom(false, false, false, true);
const named = <Item extends { name: string }>(
  item: fc.Arbitrary<Item>,
  minLength: number,
  maxLength: number,
) => fc.uniqueArray(item, { minLength, maxLength, selector: ({ name }) => name, size: 'max' });

const need = (kind: Need['kind']) =>
  fc.record<Need>({
    kind: fc.constant(kind),
    name: fc.constantFrom(...(kind === 'import' ? PACKAGES : NAMES)),
    versions: fc.constantFrom([1, 1], [2, 2], [1, 2]),
    isOptional: seldom,
    isReexported: fc.boolean(),
  });
const needs = (fewest: number) =>
  fc
    .tuple(named(need('import'), fewest, fewest + 1), named(need('require'), 0, 1))
    .map((lists) => lists.flat());
const anExport = fc.record({
  name: fc.constantFrom(...PACKAGES),
  version,
  uses: fc.subarray(PACKAGES, { minLength: 2 }),
});
const module = (name: string, itsVersion: number, isRoot = false) =>
  fc.record<Module>({
    name: fc.constant(name),
    version: fc.constant(itsVersion),
    isSingleton: seldom,
    exports: named(anExport, isRoot ? 0 : 1, isRoot ? 1 : 2),
    needs: needs(isRoot ? 2 : 1),
  });
const problem = fc.tuple(
  module('app', 1, true),
  ...NAMES.flatMap((name) => [module(name, 1), module(name, 2)]),
);

function bundleOf({ name, version, isSingleton, exports, needs }: Module) {
  const clauses = (kind: Need['kind'], attribute: string) =>
    needs
      .filter((each) => each.kind === kind)
      .map(
        (each) =>
          `${each.name};${attribute}="[${each.versions}]"${each.isOptional ? ';resolution:=optional' : ''}${each.isReexported ? ';visibility:=reexport' : ''}`,
      )
      .join();
  return bundle(`${name};singleton:=${isSingleton}@${version}`, {
    'Export-Package': exports
      .map((each) => `${each.name};version=${each.version};uses:="${each.uses}"`)
      .join(),
    'Import-Package': clauses('import', 'version'),
    'Require-Bundle': clauses('require', 'bundle-version'),
  });
}

test('agrees with an exhaustive search, and every wiring that it gives keeps the rules', async () => {
  const verdicts = new Map<string, number>();
  const property = fc.asyncProperty(problem, async (modules) => {
    const bundles = modules.map(bundleOf);
    const resolution = await resolve({ applications: [[bundles[0]!]], repository: bundles.slice(1) });
    expect(resolution.isResolved).toBe(hasSolution(modules[0], modules));
    const verdict = resolution.isResolved ? 'resolved' : resolution.problems[0]!.kind;
    verdicts.set(verdict, (verdicts.get(verdict) ?? 0) + 1);
    if (!resolution.isResolved) return;

    const choices: Choices = new Map();
    for (const [wired, { wires }] of resolution.wirings) {
      const module = modules[bundles.indexOf(wired)]!;
      for (const need of module.needs) {
        const wire = wires.find(({ requirement }) => requirement.name === need.name);
        const candidates = candidatesFor(need, modules);
        const provider = wire
          ? modules[bundles.indexOf(wire.provider)]
          : candidates.find((each) => each === module);
        expect(provider ? candidates.includes(provider) : need.isOptional).toBe(true);
        choices.set(need, provider);
      }
    }
    expect(isValid(modules[0], choices)).toBe(true);
    expect(installedBy(modules[0], choices)).toHaveLength(resolution.wirings.size);
  });
  await fc.assert(property, { seed: 1, numRuns: 500 });
  // The problems must be varied enough to mean something.
  for (const kind of [
    'resolved',
    'missing-package',
    'uses-conflict',
    'substituted-export',
    'singleton-conflict',
  ])
    expect(verdicts.get(kind), kind).toBeGreaterThan(2);
});
