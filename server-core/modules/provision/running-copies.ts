/** A bundle that runs as a dependency is not installed a second time when the same files are deployed. */
import { createHash } from 'node:crypto';
import type { Place } from '../../artifacts/contents/contents';
import { withPlace } from '../../artifacts/contents/places';
import type { ReadContext } from '../../artifacts/limits';
import type { BundleModule, ModularArtifact } from '../../artifacts/modular/model';
import { identityOf } from '../../osgi/bundle';
import type { RepositorySnapshot } from '../../repository/snapshot';
import type { InstalledBundle } from '../install/installed-bundle';

/** Gives the artifact with each such member's bundle replaced by the one in `running`. */
export async function withRunningCopies(
  artifact: ModularArtifact,
  running: readonly InstalledBundle[],
  snapshot: RepositorySnapshot,
  context: ReadContext,
): Promise<ModularArtifact> {
  const dependencies = new Map(
    running.filter(({ isDependency }) => isDependency).map((each) => [identityOf(each.bundle), each]),
  );
  const isSame = async (
    module: BundleModule,
    { bundle, repositoryStamp, facts }: InstalledBundle,
  ): Promise<boolean> => {
    if (module.bundle.isExt ?? bundle.isExt) return module.bundle.isExt === bundle.isExt;
    const original = snapshot.bundles.find(({ origin }) => origin === bundle.origin);
    const place = original && snapshot.sourceOf(original)?.place;
    if (!place || repositoryStamp !== snapshot.stampOfBundles(bundle.name)) return false;
    // A plan may have changed the member's headers.
    if (JSON.stringify(module.facts.headers) !== JSON.stringify(facts.headers)) return false;
    return (await digestOf(module.place, context)) === (await digestOf(place, context));
  };
  const bundles: BundleModule[] = [];
  for (const module of artifact.bundles) {
    // A dependency serves no context path, so a web bundle needs a copy of its own.
    const copy = module.web ? undefined : dependencies.get(identityOf(module.bundle));
    const isRunning = copy && (await isSame(module, copy).catch(() => false));
    bundles.push(isRunning ? { ...module, bundle: copy.bundle } : module);
  }
  return { ...artifact, bundles };
}

/** The same for an archive and for the folder that it unpacks to. */
function digestOf(place: Place, context: ReadContext): Promise<string> {
  return withPlace(place, context, async (contents) => {
    const hash = createHash('sha256');
    for (const file of (await contents.list()).sort())
      hash.update(`${file}\0`).update((await contents.read(file, context.limits.archiveBytes)) ?? '');
    return hash.digest('hex');
  });
}
