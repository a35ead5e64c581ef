import path from 'node:path';
import satisfies from 'semver/functions/satisfies';
import validRange from 'semver/ranges/valid';
import { z } from 'zod';
import { readText } from '../../support/text';
import { withoutScope } from '../context-path';
import type { NodePackage } from './package-json';

const installedSchema = z.object({
  version: z.string().catch('0.0.0'),
  bin: z.union([z.string(), z.record(z.string(), z.string())]).catch({}),
});

export interface InstalledPackage {
  readonly version: string;
  /** Scripts by command name. */
  readonly programs: ReadonlyMap<string, string>;
}

/** A package whose own package.json is unreadable counts as not installed, so npm mends it. */
export async function readInstalledPackage(
  root: string,
  name: string,
): Promise<InstalledPackage | undefined> {
  const folder = path.join(root, 'node_modules', name);
  try {
    const { version, bin } = installedSchema.parse(
      JSON.parse(await readText(path.join(folder, 'package.json'))),
    );
    const programs = Object.entries(typeof bin === 'string' ? { [withoutScope(name)]: bin } : bin);
    return {
      version,
      programs: new Map(programs.map(([command, script]) => [command, path.join(folder, script)])),
    };
  } catch {
    return undefined;
  }
}

export async function findMissingDependencies(
  root: string,
  { dependencies }: NodePackage,
): Promise<string[]> {
  const missing: string[] = [];
  for (const [name, range] of Object.entries(dependencies)) {
    const installed = await readInstalledPackage(root, name);
    // A tag, path or URL can't be checked against a version, so being there is enough.
    const fits =
      installed && (!validRange(range) || satisfies(installed.version, range, { includePrerelease: true }));
    if (!fits) missing.push(name);
  }
  return missing;
}
