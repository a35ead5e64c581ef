/** Compiles the bundles that come as Java source, against the bundles that they are wired to. */
import path from 'node:path';
import { failure } from '../../api/failure';
import { parseClauses } from '../../osgi/clauses';
import type { Jvm, JvmRequest } from '../../regions/jvm/jvm';
import { isInside } from '../../support/files';
import { inDependencyOrder, type InstalledBundle } from '../install/installed-bundle';

/** A WAR is never compiled, since its top is served. */
export function hasSources(installed: InstalledBundle): boolean {
  const { facts, bundle } = installed;
  return facts.type === 'bundle' && bundle.runtime === 'java' && Boolean(installed.header('Module-Sources'));
}

/** The classes go to the top of the bundle's own copy. */
export async function compileSources(
  installed: InstalledBundle,
  jvm: Pick<Jvm, 'compile'>,
  request: JvmRequest,
): Promise<void> {
  const { bundle, content } = installed;
  const written = installed.header('Module-Sources') ?? '';
  const sources = path.join(content, written);
  if (!isInside(content, sources))
    throw failure('SPDE3132E', { module: bundle.name }, { reason: `'${written}' is outside the bundle.` });
  const classPath = inDependencyOrder([installed]).flatMap(classPathOf);
  await jvm.compile({ name: bundle.name, sources, classPath, output: content }, request);
}

function classPathOf(installed: InstalledBundle): string[] {
  const clauses = parseClauses(installed.header('Bundle-ClassPath') ?? '.');
  return clauses.flatMap(({ names }) => names).map((entry) => path.join(installed.content, entry));
}
