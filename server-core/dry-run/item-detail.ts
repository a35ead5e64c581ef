import type { BundleInfo } from '../api/bundles';
import type { ItemDetail } from '../api/repository';
import type { WireInfo } from '../api/resolution';
import {
  answersTo,
  BUNDLE,
  identityOf,
  isInRange,
  labelOf,
  nameOf,
  PACKAGE,
  rangeOf,
  versionsOf,
  type BulkImport,
  type Bundle,
  type Library,
  type Requirement,
} from '../osgi/bundle';
import { highest } from '../osgi/version';
import type { VersionRange } from '../osgi/version-range';
import { exportedPackagesOf } from '../repository/exported-packages';
import type { Entry, RepositorySnapshot } from '../repository/snapshot';
import { dryRun, type DryRunOptions } from './dry-run';

const MOST_USERS = 200;

type Need = ItemDetail['needs'][number];

/** One entry of the repository: what it offers, what it needs, who needs it, and whether it resolves. */
export async function detailOf(
  entry: Entry,
  running: readonly BundleInfo[],
  options: Required<DryRunOptions>,
): Promise<Omit<ItemDetail, 'isRemovable'>> {
  const { path, listing, bundle, library } = entry;
  const { snapshot } = options;
  // A fragment resolves only with a host, and a library and an npm package not at all. `ext` has no files to read.
  const isResolvable = listing.type !== 'npm' && !library && !bundle?.host && !bundle?.isExt;
  const { allEntries } = snapshot;
  const bundles = allEntries.flatMap((each) => each.bundle ?? []);
  const libraries = allEntries.flatMap((each) => each.library ?? []);
  const { wires = [], failures = [] } = isResolvable ? await dryRun([path], options) : {};
  const members = (imports: readonly BulkImport[], among: readonly (Bundle | Library)[]): Need[] =>
    imports.map(({ name, range, isOptional }) => {
      const best = highest(among, (each) => fits(each, { name, range }));
      return { name, range: wordsFor(range), isOptional, provider: best && labelOf(best) };
    });
  return {
    headers:
      listing.type === 'bundle' ? listing.facts.headers : listing.type === 'library' ? listing.headers : [],
    exports: exportedPackagesOf(entry, bundles).map((each) => ({
      name: nameOf(each),
      version: versionsOf(each).join(', '),
    })),
    needs: [
      ...(bundle
        ? importsOf(bundle, failures.length === 0 && isResolvable ? wires : undefined, [
            ...bundles,
            options.system,
          ])
        : []),
      ...members(library?.members ?? bundle?.bundleImports ?? [], bundles),
      ...members(bundle?.libraryImports ?? [], libraries),
    ],
    users: usersOf(entry, running, { bundles, libraries }).slice(0, MOST_USERS),
    problem: failures[0],
  };
}

/**
 * The bundle's imports. Providers come from the resolver's wires if the bundle resolved, and otherwise are
 * the highest version that satisfies each import on its own.
 */
function importsOf(
  bundle: Bundle,
  wires: readonly WireInfo[] | undefined,
  providers: readonly Bundle[],
): Need[] {
  const own = wires?.filter(({ requirer }) => requirer === identityOf(bundle));
  return bundle.requirements.flatMap((requirement) => {
    const { namespace, name, isOptional } = requirement;
    if (name === undefined || (namespace !== PACKAGE && namespace !== BUNDLE)) return [];
    const wire = own?.find((each) => each.namespace === namespace && each.name === name);
    const best = highest(own ? [bundle] : providers, (each) => offers(each, requirement));
    const provider = wire?.provider.replace(/@(?=[^@]*$)/, ' ') ?? (best && labelOf(best));
    return { name, range: wordsFor(rangeOf(requirement)), isOptional, provider };
  });
}

function fits(target: Bundle | Library, { name, range }: Pick<BulkImport, 'name' | 'range'>): boolean {
  return 'members' in target
    ? target.name === name && range.includes(target.version)
    : answersTo(target, name, range);
}

function wordsFor(range: VersionRange): string {
  return range.isAny ? 'Any' : range.describe();
}

function offers({ capabilities }: Bundle, requirement: Requirement): boolean {
  return capabilities.some(
    (each) =>
      each.namespace === requirement.namespace &&
      nameOf(each) === requirement.name &&
      isInRange(each, rangeOf(requirement)),
  );
}

function usersOf(
  { path, bundle, library }: Entry,
  running: readonly BundleInfo[],
  snapshot: Pick<RepositorySnapshot, 'bundles' | 'libraries'>,
): ItemDetail['users'] {
  const ids = new Set(running.filter(({ origin }) => origin === path).map(({ id }) => id));
  const wired = running
    .filter(({ wires }) => wires.some(({ providerId = '' }) => ids.has(providerId)))
    .map(({ name, version }) => `${name} ${version}`);
  const self = bundle ?? library;
  const names = new Set(bundle?.capabilities.map(nameOf));
  const lists = (imports: readonly BulkImport[]): boolean =>
    imports.some((clause) => self && fits(self, clause));
  const asks = (other: Bundle): boolean =>
    bundle
      ? lists(other.bundleImports) ||
        other.requirements.some((each) => names.has(each.name ?? '') && offers(bundle, each))
      : lists(other.libraryImports);
  const asking = [
    ...snapshot.bundles.filter((other) => other !== bundle && asks(other)),
    ...(bundle ? snapshot.libraries.filter((each) => lists(each.members)) : []),
  ].map(labelOf);
  return [...new Set([...wired, ...asking])].map((label) => ({ label, isRunning: wired.includes(label) }));
}
