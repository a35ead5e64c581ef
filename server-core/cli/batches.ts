import { stat } from 'node:fs/promises';
import path from 'node:path';
import { withPlace } from '../artifacts/contents/places';
import { descriptorTypeOf } from '../artifacts/modular/descriptors';
import { isModular } from '../artifacts/modular/recognise';
import { DEFAULT_LIMITS } from '../kernel/offline';

/** Bundles, PARs and plans go at once, so that they resolve as a set; the rest go one by one, in order. */
export async function inBatches(artifacts: readonly string[]): Promise<string[][]> {
  const wired: string[] = [];
  for (const artifact of artifacts) if (await isWired(path.resolve(artifact))) wired.push(artifact);
  const others = artifacts.filter((artifact) => !wired.includes(artifact));
  return [...others.map((artifact) => [artifact]), wired];
}

/** The server says what is wrong with one that can't be read. */
async function isWired(location: string): Promise<boolean> {
  const context = { location, limits: DEFAULT_LIMITS, signal: new AbortController().signal };
  const at = { place: { path: location, inner: [] }, fileName: path.basename(location), context };
  try {
    const facts = await stat(location);
    if (!facts.isDirectory() && !facts.isFile()) return false;
    return (
      descriptorTypeOf(location) === 'plan' ||
      (await withPlace(at.place, context, (contents) => isModular(contents, at)))
    );
  } catch {
    return false;
  }
}
