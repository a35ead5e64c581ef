/** npm's, Yarn's and pnpm's workspaces. Nothing here writes, so the folders may be the user's. */
import path from 'node:path';
import { z } from 'zod';
import { describeIssues } from '../../api/contract';
import { failure, reasonOf, type Failure } from '../../api/failure';
import { ifPresent } from '../../support/files';
import { readText } from '../../support/text';
import { lookupOf } from './installed-package';
import { allDependenciesOf, findPackage, parsePackageJson, type Package } from './package-json';

export const PNPM_WORKSPACE = 'pnpm-workspace.yaml';

export interface Workspace {
  readonly root: Package;
  readonly members: readonly Package[];
}

const pnpmSchema = z.object({ packages: z.array(z.string()).optional() });

/** The workspace whose root is the folder. A faulty one throws, or its members would get their siblings from a registry. */
export async function readWorkspace(folder: string): Promise<Workspace | undefined> {
  const root = await readRoot(folder);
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

/** pnpm needs no package.json at the root. */
async function readRoot(folder: string): Promise<Package> {
  const text = await readText(path.join(folder, 'package.json')).catch(() => '{}');
  try {
    return { folder, manifest: parsePackageJson(Buffer.from(text)) };
  } catch (error) {
    if (text.includes('"workspaces"')) throw faultIn('package.json', folder, error);
    return { folder, manifest: parsePackageJson(Buffer.from('{}')) };
  }
}

async function readPnpmPatterns(folder: string): Promise<string[] | undefined> {
  try {
    const text = await ifPresent(readText(path.join(folder, PNPM_WORKSPACE)));
    // The file may hold only settings.
    return text === undefined
      ? undefined
      : pnpmSchema.parse((await import('yaml')).parse(text) ?? {}).packages;
  } catch (error) {
    throw faultIn(PNPM_WORKSPACE, folder, error);
  }
}

function faultIn(descriptor: string, location: string, error: unknown): Failure {
  const reason = error instanceof z.ZodError ? describeIssues(error) : reasonOf(error).split('\n')[0];
  return failure('SPDE3005E', { descriptor, location }, { reason });
}
