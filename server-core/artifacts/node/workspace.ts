/** npm's, Yarn's and pnpm's workspaces. Nothing here writes, so the folders may be the user's. */
import path from 'node:path';
import { z } from 'zod';
import { readText } from '../../support/text';
import { lookupOf } from './installed-package';
import { allDependenciesOf, findPackage, parsePackageJson, type Package } from './package-json';

export const PNPM_WORKSPACE = 'pnpm-workspace.yaml';

export interface Workspace {
  readonly root: Package;
  readonly members: readonly Package[];
}

const pnpmSchema = z.object({ packages: z.array(z.string()) });

/** The workspace whose root is the folder. */
export async function readWorkspace(folder: string): Promise<Workspace | undefined> {
  // pnpm needs no package.json at the root.
  const root = (await findPackage(folder)) ?? { folder, manifest: parsePackageJson(Buffer.from('{}')) };
  const patterns = (await readPnpmPatterns(folder)) ?? root.manifest.workspaces;
  if (patterns.length === 0) return undefined;
  const { glob } = await import('tinyglobby');
  const files = await glob(
    patterns.map((pattern) => pattern.replace(/\/?$/, '/package.json')),
    { cwd: folder, ignore: ['**/node_modules/**'], expandDirectories: false },
  );
  const folders = files.sort().map((file) => path.resolve(folder, path.dirname(file)));
  const members = await Promise.all(folders.filter((each) => each !== folder).map(findPackage));
  return members.length === 0 ? undefined : { root, members: members.flatMap((member) => member ?? []) };
}

/** The workspace that the folder is the root or a member of. The search goes no higher than `top`. */
export async function findWorkspace(folder: string, top: string): Promise<Workspace | undefined> {
  for (const candidate of lookupOf(folder, top)) {
    const workspace = await readWorkspace(candidate);
    if (workspace && (candidate === folder || workspace.members.some((member) => member.folder === folder)))
      return workspace;
  }
  return undefined;
}

/** The members that a package depends on, directly or not, each after those that it depends on itself. */
export function siblingsOf(app: Package, { members }: Workspace): Package[] {
  const seen = new Set([app.folder]);
  const visit = ({ manifest }: Package): Package[] =>
    Object.keys(allDependenciesOf(manifest)).flatMap((name) => {
      const sibling = members.find((member) => member.manifest.name === name);
      if (!sibling || seen.has(sibling.folder)) return [];
      seen.add(sibling.folder);
      return [...visit(sibling), sibling];
    });
  return visit(app);
}

async function readPnpmPatterns(folder: string): Promise<string[] | undefined> {
  try {
    const text = await readText(path.join(folder, PNPM_WORKSPACE));
    return pnpmSchema.parse((await import('yaml')).parse(text)).packages;
  } catch {
    // The file may hold only settings. If it is faulty, pnpm will say how.
    return undefined;
  }
}
