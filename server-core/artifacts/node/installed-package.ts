import path from 'node:path';
import satisfies from 'semver/functions/satisfies';
import validRange from 'semver/ranges/valid';
import { z } from 'zod';
import { readText } from '../../support/text';
import { withoutScope } from '../context-path';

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

/** A tag, path or URL can't be checked against a version, so any installed version fits it. */
export function fits({ version }: InstalledPackage, range: string): boolean {
  return !validRange(range) || satisfies(version, range, { includePrerelease: true });
}
