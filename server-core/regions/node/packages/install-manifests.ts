/** Changes a work copy's package.json files for the length of an install. */
import { readFile, writeFile } from 'node:fs/promises';
import path from 'node:path';
import satisfies from 'semver/functions/satisfies';
import { ifPresent } from '../../../support/files';
import { decodeText } from '../../../support/text';
import type { PackageManager } from './package-manager';

export interface ManifestRules {
  readonly root: string;
  readonly manager: PackageManager;
  readonly includesDev?: boolean;
  /** The package came as its author published it, and so is no checkout. */
  readonly isPublished?: boolean;
  /** All the members of the workspace, if `root` is the root of one. */
  readonly members?: readonly {
    readonly folder: string;
    readonly name?: string;
    readonly version?: string;
  }[];
}

type Table = Record<string, unknown>;
type Manifest = Record<string, Table | null | undefined>;

/** Scripts that prepare a checkout (Git hooks, builds) with development tools. */
const CHECKOUT_SCRIPTS = ['prepublish', 'preprepare', 'prepare', 'postprepare'];
const DEPENDENCY_LISTS = ['dependencies', 'devDependencies', 'optionalDependencies', 'peerDependencies'];
/** A path, a URL or an alias says for itself where the package comes from. */
const NAMES_ITS_SOURCE = /^(?!workspace:|catalog:)\w[\w+]*:|\//;

export async function withInstallManifests<Result>(
  rules: ManifestRules,
  install: () => Promise<Result>,
): Promise<Result> {
  const originals = new Map<string, Buffer>();
  try {
    for (const folder of [rules.root, ...(rules.members ?? []).map((member) => member.folder)]) {
      const file = path.join(folder, 'package.json');
      const original = await ifPresent(readFile(file));
      if (!original) continue;
      const manifest = JSON.parse(decodeText(original)) as Manifest;
      const before = JSON.stringify(manifest);
      dropDevelopment(manifest, rules);
      linkSiblings(manifest, rules);
      if (JSON.stringify(manifest) === before) continue;
      originals.set(file, original);
      await writeFile(file, JSON.stringify(manifest));
    }
    return await install();
  } finally {
    for (const [file, original] of originals) await writeFile(file, original);
  }
}

function dropDevelopment(manifest: Manifest, { includesDev, isPublished, manager }: ManifestRules): void {
  if (isPublished || !includesDev)
    for (const name of CHECKOUT_SCRIPTS) if (manifest.scripts) Reflect.deleteProperty(manifest.scripts, name);
  // npm and Yarn resolve these even when they omit them, and one that is not to be had would fail the install.
  if (!includesDev && manager.dialect !== 'pnpm') delete manifest.devDependencies;
}

/** Left alone, a manager asks the registry for a sibling whose version is out of range, and pnpm does so for any. */
function linkSiblings(manifest: Manifest, { members = [], manager: { dialect } }: ManifestRules): void {
  const knowsProtocol = dialect === 'pnpm' || dialect === 'berry';
  for (const list of DEPENDENCY_LISTS.map((name) => manifest[name] ?? {}))
    for (const { name = '', version } of members) {
      const range = list[name];
      if (typeof range !== 'string' || NAMES_ITS_SOURCE.test(range)) continue;
      const isLinked = range.startsWith('workspace:')
        ? knowsProtocol
        : dialect !== 'pnpm' && version !== undefined && satisfies(version, range);
      if (!isLinked) list[name] = knowsProtocol ? 'workspace:*' : (version ?? '*');
    }
}
