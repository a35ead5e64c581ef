import { existsSync } from 'node:fs';
import path from 'node:path';
import { failure } from '../../api/failure';
import type { ReadContext } from '../../artifacts/limits';
import { findDefaultScripts } from '../../artifacts/node/entry-points';
import { frameworkOf } from '../../artifacts/node/frameworks';
import type { Package } from '../../artifacts/node/package-json';
import { readWorkspace } from '../../artifacts/node/workspace';
import { portablePath } from '../../support/files';
import { offerFolders } from '../folder-choices';
import { PROCESS_FILES } from './process-files';

/** A start that runs all the members at once, which would all get the same PORT and one address. */
const STARTS_ALL =
  /\b(turbo|lerna run|nx run-many|workspaces (foreach|run))\b|\bp?npm .{0,200}(-r|--recursive|--parallel|--workspaces|-ws)\b/;
const NAMES_ONE = /--(filter|scope)\b/;

/** For the root of a workspace that does not run itself: its one member that does. Throws if there are several. */
export async function findRunnableMember(folder: string, context: ReadContext): Promise<string | undefined> {
  const workspace = await readWorkspace(folder);
  if (!workspace || (await runsItself(workspace.root))) return undefined;
  const [first, ...others] = workspace.members.filter(isRunnable).map((member) => member.folder);
  if (!first || others.length === 0) return first;
  const labels = [first, ...others].map((member) => portablePath(folder, member));
  const inserts = { location: context.location, members: labels.join(', ') };
  throw failure('SPDE3181E', inserts, offerFolders(folder, labels, context.wasUnpacked ?? false));
}

async function runsItself(root: Package): Promise<boolean> {
  const { start } = root.manifest.scripts;
  if (start) return !STARTS_ALL.test(start) || NAMES_ONE.test(start);
  return (
    hasAny(root, [...PROCESS_FILES, 'index.html']) ||
    (await findDefaultScripts({ ...root, lookup: [root.folder] })).length > 0
  );
}

/** A library has a `main` too, and may have a framework among its development tools. */
function isRunnable(member: Package): boolean {
  const { scripts, main } = member.manifest;
  if (scripts.start ?? scripts['start:prod']) return true;
  const isBuiltApp = frameworkOf(member.manifest) !== undefined && scripts.dev !== undefined && !main;
  return isBuiltApp || hasAny(member, [...PROCESS_FILES, 'server.js', 'index.html']);
}

function hasAny({ folder }: Package, files: readonly string[]): boolean {
  return files.some((file) => existsSync(path.join(folder, file)));
}
