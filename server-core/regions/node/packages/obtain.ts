/** Puts a project's package manager on its PATH. */
import { existsSync } from 'node:fs';
import { mkdtemp, writeFile } from 'node:fs/promises';
import os from 'node:os';
import path from 'node:path';
import satisfies from 'semver/functions/satisfies';
import which from 'which';
import { makeFolder, removeTree } from '../../../support/files';
import { rename } from '../../../support/rename';
import { readText } from '../../../support/text';
import { cacheFolder } from '../../../support/user-folders';
import type { RunOptions, Toolchain } from '../toolchain';
import type { PackageManager } from './package-manager';

/** Nobody is there to answer a question, and no tool may install or link on its own account. */
const UNATTENDED = {
  COREPACK_ENABLE_DOWNLOAD_PROMPT: '0',
  COREPACK_ENABLE_AUTO_PIN: '0',
  npm_config_update_notifier: 'false',
  pnpm_config_verify_deps_before_run: 'false',
  // Node finds packages without Yarn only in a node_modules folder.
  YARN_NODE_LINKER: 'node-modules',
  YARN_ENABLE_IMMUTABLE_INSTALLS: 'false',
};

type Fetched = NonNullable<PackageManager['fetched']>;

/** For a start, whose scripts may call the manager, and which fetches nothing. */
export function addFetchedManager(toolchain: Toolchain, fetched: Fetched | undefined): void {
  if (!fetched) return;
  Object.assign(toolchain.env, UNATTENDED);
  if (existsSync(folderOf(fetched))) toolchain.addToolsOf([folderOf(fetched)]);
}

/** Uses the one that the user has, or else fetches it into the cache. Gives the reason if neither can be done. */
export async function obtainPackageManager(
  manager: PackageManager,
  toolchain: Toolchain,
  { cwd, onOutput }: RunOptions,
): Promise<string | undefined> {
  const { name, range, fetched, dialect } = manager;
  Object.assign(toolchain.env, UNATTENDED);
  if (dialect === 'npm') return undefined;
  if (!fetched) return `The server can't install with ${name}.`;
  const askVersion = async (): Promise<string> =>
    (await which(name, { path: toolchain.searchPath, nothrow: true }))
      ? (await toolchain.run([name, '--version'], { cwd })).output
      : '';
  const fits = (answer: string): boolean => answer.split('\n').some((line) => satisfies(line, range));
  if (fits(await askVersion())) return undefined;

  const folder = folderOf(fetched);
  const fault = existsSync(folder) ? undefined : await fetchInto(folder, fetched, toolchain, onOutput);
  if (fault !== undefined) return fault;
  toolchain.addToolsOf([folder]);
  if (dialect === 'berry') await passRegistryToBerry(cwd, toolchain);
  const answer = await askVersion();
  return /^\d+\.\d+\.\d+/m.test(answer) && !/error/i.test(answer) ? undefined : answer;
}

function folderOf({ name, version }: Fetched): string {
  return path.join(cacheFolder('package-managers'), `${name}-${version}`.replace(/[^\w.-]+/g, ''));
}

/** The folder gets its name last, so that two deployments, or a kill, can't leave half of one. */
async function fetchInto(
  folder: string,
  { name, version }: Fetched,
  toolchain: Toolchain,
  onOutput: RunOptions['onOutput'],
): Promise<string | undefined> {
  await makeFolder(path.dirname(folder));
  const draft = await mkdtemp(`${folder}.`);
  try {
    const manifest = { private: true, dependencies: { [name]: version }, allowScripts: { [name]: true } };
    await writeFile(path.join(draft, 'package.json'), JSON.stringify(manifest));
    onOutput?.(`Fetching ${name} ${version}`, 'out');
    const install = ['npm', 'install', '--no-audit', '--no-fund', '--loglevel=error'];
    const { succeeded, output } = await toolchain.run(install, { cwd: draft });
    if (!succeeded) return output;
    await rename(draft, folder).catch((error: unknown) => {
      if (!existsSync(folder)) throw error;
    });
    return undefined;
  } finally {
    await removeTree(draft);
  }
}

/** Berry reads no npmrc, so for a user who has never set it up it would ask the public registry for private names. */
async function passRegistryToBerry(root: string, toolchain: Toolchain): Promise<void> {
  for (const folder of [root, os.homedir()])
    if (/^npmRegistryServer:/m.test(await readText(path.join(folder, '.yarnrc.yml')).catch(() => ''))) return;
  const question = ['npm', 'config', 'get', 'registry', 'cafile', '--no-workspaces'];
  const { output } = await toolchain.run(question, { cwd: root });
  toolchain.env.YARN_NPM_REGISTRY_SERVER ??= /^registry=(https?:\S+?)\/?$/m.exec(output)?.[1];
  toolchain.env.NODE_EXTRA_CA_CERTS ??= /^cafile=(?!null$)(.+)/m.exec(output)?.[1];
}
