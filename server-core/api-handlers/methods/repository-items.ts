import { locationOf, type ApplicationInfo } from '../../api/application';
import type { RepositoryItem, RepositoryOverview } from '../../api/repository';
import { headerIn } from '../../artifacts/modular/model';
import { WRAPPED_FROM } from '../../osgi/manifest';
import { mavenGroupOf } from '../../repository/maven-layout';
import type { Entry } from '../../repository/snapshot';

/**
 * Lists the repository's entries, and marks those in use. `origins` are the paths that the running bundles
 * came from. The origin of a PAR's member is the PAR's path, a slash and the member's name.
 */
export function itemsOf(
  entries: readonly Entry[],
  applications: readonly ApplicationInfo[],
  origins: readonly string[],
  chain: RepositoryOverview['chain'],
): RepositoryItem[] {
  const paths = new Set([...applications.map(({ source }) => locationOf(source)), ...origins]);
  const parents = new Set(origins.map((origin) => origin.replace(/\/[^/]*$/, '')));
  const plans = applications.filter(({ type }) => type === 'plan');
  const listed = new Set(
    plans.flatMap(({ modules }) =>
      modules.filter(({ type }) => type === 'configuration').map(({ name }) => name),
    ),
  );
  const folders = new Map(chain.map(({ name, folder }) => [name, folder]));
  return entries.map(
    ({ listing, listing: { type, name, version, title }, path, repository, bundle, library, note }) => ({
      type,
      name,
      version,
      title,
      path,
      repository,
      isBuiltIn: (bundle ?? library)?.isExt,
      wrappedFrom: listing.type === 'bundle' ? headerIn(listing.facts.headers, WRAPPED_FROM) : undefined,
      mavenGroup: mavenGroupOf(path, folders.get(repository) ?? path),
      memberCount: library?.members.length,
      note,
      isInUse:
        paths.has(path) ||
        (type === 'par' && parents.has(path)) ||
        (type === 'configuration' && listed.has(name)),
    }),
  );
}
