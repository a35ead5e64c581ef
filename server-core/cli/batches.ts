import path from 'node:path';
import { DEFAULT_LIMITS } from '../kernel/offline';
import { kinds } from '../kinds';

/** Artifacts that resolve as a set, such as bundles, go last and at once. The others go one by one, in order. */
export async function inBatches(artifacts: readonly string[]): Promise<string[][]> {
  const set: string[] = [];
  for (const artifact of artifacts) if (await deploysAsSet(path.resolve(artifact))) set.push(artifact);
  const others = artifacts.filter((artifact) => !set.includes(artifact));
  return [...others.map((artifact) => [artifact]), set];
}

/** An artifact that can't be read goes alone, and the server says what is wrong with it. */
function deploysAsSet(location: string): Promise<boolean> {
  const context = { location, limits: DEFAULT_LIMITS, signal: new AbortController().signal };
  const fileName = path.basename(location);
  return kinds
    .withDetected(location, fileName, context, (kind) => kind.deploysAsSet?.(fileName) ?? false)
    .catch(() => false);
}
