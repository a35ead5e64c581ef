import { INDEX, readFrontPage } from '../../artifacts/front-page';
import type { StaticSpec } from '../../runtimes/static/static-runtime';
import { relativeRoot } from '../artifact-files';
import type { Artifact, PrepareContext } from '../kind';

/** Says how a folder with an index.html is served, and warns if its page may stay blank. */
export async function staticSpecOf(
  root: string,
  { name, contextPath, index = INDEX }: Artifact & { readonly index?: string },
  { revision, log }: PrepareContext,
  isBuilt?: boolean,
): Promise<StaticSpec> {
  const { fallback, base, usesRoot, fault } = await readFrontPage(root, index);
  if (fault) log.write('SPDE3182W', { application: name }, { reason: fault });
  const isWhereExpected = contextPath === (base ?? '/');
  // A hand-written site gets by at a context path, since the container redirects its links to the root.
  const isFrontEnd = isBuilt ?? (fallback ?? base) !== undefined;
  const prefersHost = !isWhereExpected && usesRoot && isFrontEnd;
  return {
    runtime: 'static',
    root: relativeRoot(root, revision),
    index,
    isBuilt,
    fallback,
    base,
    prefersHost: prefersHost || undefined,
  };
}
