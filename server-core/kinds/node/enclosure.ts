/** Finds what a Node app needs from outside its own folder, so that the work copy can have that too. */
import { existsSync } from 'node:fs';
import { realpath } from 'node:fs/promises';
import path from 'node:path';
import type { ReadContext } from '../../artifacts/limits';
import { readInstalledPackage } from '../../artifacts/node/installed-package';
import { allDependenciesOf, findPackage, type Package } from '../../artifacts/node/package-json';
import { findWorkspace, siblingsOf } from '../../artifacts/node/workspace';
import { isInside } from '../../support/files';
import type { Enclosure } from '../kind';
import { findRunnableMember } from './runnable-members';

const RELATIVE_PATH = /^(?:file:|link:|portal:)?(\.\.[\\/].*)$/;
const BULKY = /(^|\/)(node_modules|\.next|\.turbo)$/;

export async function enclosureOf(dropped: string, context: ReadContext): Promise<Enclosure | undefined> {
  // A workspace with several runnable members is refused here, which spares copying it.
  await findRunnableMember(dropped, context);
  const app = await findPackage(await realpath(dropped));
  if (!app) return undefined;
  const isSelfContained =
    Object.keys(allDependenciesOf(app.manifest)).length === 0 && !app.manifest.scripts.build;
  return isSelfContained ? undefined : ((await workspaceAround(app)) ?? neighboursOf(app));
}

async function workspaceAround(app: Package): Promise<Enclosure | undefined> {
  const workspace = await findWorkspace(app.folder, path.parse(app.folder).root);
  if (!workspace || workspace.root.folder === app.folder) return undefined;
  const root = workspace.root.folder;
  const needed = [app, ...siblingsOf(app, workspace)].map(({ folder }) => folder);
  const others = workspace.members.map(({ folder }) => folder).filter((folder) => !needed.includes(folder));
  // The other members' sources stay, since the lock file lists them and a build may read them.
  const isOutside = (entry: string): boolean =>
    BULKY.test(entry) && others.includes(path.dirname(path.join(root, entry)));
  return { root, folder: app.folder, isOutside };
}

/** A dependency such as `file:../shared` that has been installed comes along in node_modules. Any other must be found. */
async function neighboursOf(app: Package): Promise<Enclosure | undefined> {
  const needed = [app.folder];
  for (const [name, range] of Object.entries(allDependenciesOf(app.manifest))) {
    const relative = RELATIVE_PATH.exec(range)?.[1];
    const target = relative && path.resolve(app.folder, relative);
    if (target && existsSync(target) && !(await readInstalledPackage(app.folder, name))) needed.push(target);
  }
  let root = app.folder;
  while (!needed.every((each) => isInside(root, each))) root = path.dirname(root);
  const isOutside = (entry: string): boolean => {
    const file = path.join(root, entry);
    return !needed.some((each) => isInside(each, file) || isInside(file, each));
  };
  return root === app.folder ? undefined : { root, folder: app.folder, isOutside };
}
