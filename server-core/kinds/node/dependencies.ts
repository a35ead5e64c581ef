/** Finds which packages a project lacks, and whether it needs its development tools. */
import { realpath } from 'node:fs/promises';
import { findEntryPoint } from '../../artifacts/node/entry-points';
import { findInstalledPackage, fits, lookupOf } from '../../artifacts/node/installed-package';
import type { Package } from '../../artifacts/node/package-json';
import { occursInSources } from '../../artifacts/node/source-search';
import type { Command } from '../../artifacts/node/start-script';
import type { Repository } from '../../repository/repository';
import { supplyPackages } from '../../repository/supply-packages';
import type { PrepareContext } from '../kind';
import type { NodeProject } from './project';

const INSTALL_SCRIPTS = ['preinstall', 'install', 'postinstall'];
const SYSTEM_COMMAND = /^(node|echo|exit|true|test|mkdir|cp|rm|mv|sleep)$/;

/** The `dependencies` that are not installed. Outside a workspace, the repository first gives those that it has. */
export function findMissingPackages(
  project: NodeProject,
  context: PrepareContext,
  repository: Repository,
): Promise<string[]> {
  const { workspace, app, siblings } = project;
  return workspace
    ? findMissing(project, [app, ...siblings], 'dependencies')
    : supplyPackages(app.folder, { repository, workDirectory: context.revision.workDirectory, context });
}

export function findMissingTools(project: NodeProject): Promise<string[]> {
  const { top, app, siblings } = project;
  return findMissing(project, [top, app, ...siblings], 'devDependencies');
}

/** True if a command of the start may be, or may load, one of the development tools that are missing. */
export async function startNeedsTools(
  { app }: NodeProject,
  commands: readonly Command[],
  tools: readonly string[],
): Promise<boolean> {
  for (const command of commands.filter(({ missingScript }) => !missingScript)) {
    const { program = '', text, nodeOptions } = command;
    const loaded = [...nodeOptions, ...Object.values(command.env)].flatMap((option) => option.split(/[= ]/));
    if (tools.some((tool) => loaded.some((name) => `${name}/`.startsWith(`${tool}/`)))) return true;
    if (SYSTEM_COMMAND.test(program)) continue;
    // The program's package is known only once that is installed.
    if (text.startsWith('cross-env') || (await findEntryPoint(command, app, ''))?.script === undefined)
      return true;
  }
  return false;
}

/** A terminal's install brings the tools too, so a project can come to depend on them without anyone noticing. */
export async function installNeedsTools(
  { app, workspace }: NodeProject,
  tools: readonly string[],
): Promise<boolean> {
  if (workspace || INSTALL_SCRIPTS.some((name) => app.manifest.scripts[name])) return true;
  const names = tools.map((tool) => tool.replace(/[^\w@/-]/g, '\\$&'));
  return occursInSources(app.folder, new RegExp(`['"](${names.join('|')})['"/]`));
}

async function findMissing(
  { top, workspace }: NodeProject,
  packages: readonly Package[],
  list: 'dependencies' | 'devDependencies',
): Promise<string[]> {
  const missing = new Set<string>();
  for (const { folder, manifest } of packages)
    for (const [name, range] of Object.entries(manifest[list])) {
      const installed = await findInstalledPackage(lookupOf(folder, top.folder), name);
      const sibling = workspace?.members.find((member) => member.manifest.name === name);
      // A package of a sibling's name that is not that sibling has come from a registry.
      const isRight =
        installed &&
        (sibling
          ? (await realpath(installed.folder)) === (await realpath(sibling.folder))
          : fits(installed, range));
      if (!isRight) missing.add(name);
    }
  return [...missing];
}
