import { writeFile } from 'node:fs/promises';
import path from 'node:path';
import { z } from 'zod';
import { describeIssues } from '../../api/contract';
import { failure, reasonOf } from '../../api/failure';
import { parseJson } from '../../support/json';
import { decodeText, readBytes } from '../../support/text';
import type { ReadContext } from '../limits';

const label = z
  .string()
  .trim()
  .regex(/^\P{Cc}*$/u, 'Expected one line of text');

const patterns = z.array(z.string());

export const binSchema = z.union([z.string(), z.record(z.string(), z.string())]).catch({});

const packageSchema = z.object({
  name: label.optional(),
  version: label.optional(),
  // Published packages have `"main": false`, and npm ignores scripts that are not strings.
  main: z.string().optional().catch(undefined),
  scripts: z.record(z.string(), z.string().optional().catch(undefined)).catch({}),
  dependencies: z.record(z.string(), z.string()).default({}),
  devDependencies: z.record(z.string(), z.string()).catch({}),
  optionalDependencies: z.record(z.string(), z.string()).catch({}),
  bin: binSchema,
  engines: z.object({ node: z.string().optional() }).catch({}),
  packageManager: z.string().optional().catch(undefined),
  workspaces: z
    .union([patterns, z.object({ packages: patterns }).transform(({ packages }) => packages)])
    .catch([]),
  config: z.record(z.string(), z.unknown()).catch({}),
  nodemonConfig: z.unknown().optional(),
  dmStudio: z
    .strictObject({
      web: z.boolean().default(true),
      contextPath: z.string().optional(),
      accessLog: z.union([z.boolean(), z.string()]).optional(),
    })
    .prefault({}),
});

export type NodePackage = z.output<typeof packageSchema>;

/** A package on the disk. */
export interface Package {
  readonly folder: string;
  readonly manifest: NodePackage;
}

export function parsePackageJson(bytes: Buffer): NodePackage {
  const parsed = packageSchema.safeParse(parseJson(decodeText(bytes)));
  if (!parsed.success) throw new Error(describeIssues(parsed.error));
  return parsed.data;
}

/** For a folder that may be the user's, or no package at all. A faulty package.json counts as none. */
export async function findPackage(folder: string): Promise<Package | undefined> {
  try {
    return { folder, manifest: parsePackageJson(await readBytes(path.join(folder, 'package.json'))) };
  } catch {
    return undefined;
  }
}

/** The variables through which npm tells a script of its package. */
export function scriptVariablesOf({ name = '', version = '', config }: NodePackage): Record<string, string> {
  const settings = Object.entries(config).filter(([, value]) => typeof value !== 'object');
  return {
    npm_package_name: name,
    npm_package_version: version,
    ...Object.fromEntries(settings.map(([key, value]) => [`npm_package_config_${key}`, String(value)])),
  };
}

/** The ranges of all the packages that a manifest asks for, by name. */
export function allDependenciesOf(manifest: NodePackage): Record<string, string> {
  return { ...manifest.devDependencies, ...manifest.optionalDependencies, ...manifest.dependencies };
}

/** Reads a work copy's package.json, and rewrites it as UTF-8 if it is in another encoding. */
export async function readPackageJson(root: string, { location, limits }: ReadContext): Promise<NodePackage> {
  const file = path.join(root, 'package.json');
  try {
    const bytes = await readBytes(file, limits.descriptorBytes);
    const manifest = parsePackageJson(bytes);
    const text = decodeText(bytes);
    // Node and npm read this copy too, and they know only UTF-8.
    if (!bytes.equals(Buffer.from(text))) await writeFile(file, text);
    return manifest;
  } catch (error) {
    throw failure('SPDE3005E', { descriptor: 'package.json', location }, { reason: reasonOf(error) });
  }
}
