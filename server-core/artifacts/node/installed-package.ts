import path from 'node:path';
import satisfies from 'semver/functions/satisfies';
import validRange from 'semver/ranges/valid';
import { z } from 'zod';
import { isInside } from '../../support/files';
import { readText } from '../../support/text';
import { withoutScope } from '../context-path';
import { binSchema } from './package-json';

const installedSchema = z.object({
  version: z.string().catch('0.0.0'),
  bin: binSchema,
});

export interface InstalledPackage {
  readonly folder: string;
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
    return { folder, version, programs: programsOf(folder, name, bin) };
  } catch {
    return undefined;
  }
}

/** The package as the first of `lookup`'s folders has it. */
export async function findInstalledPackage(
  lookup: readonly string[],
  name: string,
): Promise<InstalledPackage | undefined> {
  for (const folder of lookup) {
    const installed = await readInstalledPackage(folder, name);
    if (installed) return installed;
  }
  return undefined;
}

/** The folders whose node_modules a package sees: its own, and those above it as far as `top`. */
export function lookupOf(folder: string, top: string): string[] {
  const parent = path.dirname(folder);
  return parent !== folder && isInside(top, parent) ? [folder, ...lookupOf(parent, top)] : [folder];
}

export function programsOf(
  folder: string,
  name: string,
  bin: string | Readonly<Record<string, string>>,
): Map<string, string> {
  const programs = Object.entries(typeof bin === 'string' ? { [withoutScope(name)]: bin } : bin);
  return new Map(programs.map(([command, script]) => [command, path.join(folder, script)]));
}

/** A tag, path or URL can't be checked against a version, so any installed version fits it. */
export function fits({ version }: InstalledPackage, range: string): boolean {
  return !validRange(range) || satisfies(version, range, { includePrerelease: true });
}
