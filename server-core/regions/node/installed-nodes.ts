/** Finds the copies of Node that version managers have installed. */
import { readdir } from 'node:fs/promises';
import os from 'node:os';
import path from 'node:path';
import coerce from 'semver/functions/coerce';
import rcompare from 'semver/functions/rcompare';
import satisfies from 'semver/functions/satisfies';
import which from 'which';
import { platform } from '../../support/platform';
import { askNode, type NodeExecutable } from './executable';

/** The newest in the range: of those that a manager keeps, or else of those on the PATH. */
export async function findInstalledNode(range: string): Promise<NodeExecutable | undefined> {
  const managed = (await Promise.all(managerFolders().map(versionsIn)))
    .flat()
    .filter(({ version }) => satisfies(version, range))
    .sort((one, other) => rcompare(one.version, other.version))
    .flatMap(({ folder }) => [
      path.join(folder, platform.nodeBinary),
      path.join(folder, 'installation', platform.nodeBinary),
    ]);
  const onPath = await which('node', { all: true }).catch(() => []);
  for (const command of [...managed, ...onPath]) {
    const node = await askNode(command);
    if (node && satisfies(node.version, range)) return node;
  }
  return undefined;
}

/** Each of these holds a folder for each version. */
function managerFolders(): string[] {
  const { env } = process;
  const home = os.homedir();
  const data = env.XDG_DATA_HOME ?? path.join(home, '.local/share');
  const below = (folder: string, ...tops: (string | undefined)[]): string[] =>
    tops.flatMap((top) => (top ? path.join(top, folder) : []));
  return [
    ...below('versions/node', env.NVM_DIR, path.join(home, '.nvm')),
    ...below('.', env.NVM_HOME),
    ...below('node-versions', env.FNM_DIR, path.join(home, '.fnm')),
    ...below('fnm/node-versions', data, path.join(home, 'Library/Application Support'), env.APPDATA),
    ...below('tools/image/node', env.VOLTA_HOME, path.join(home, '.volta')),
    ...below('installs/nodejs', env.ASDF_DATA_DIR, path.join(home, '.asdf')),
    ...below('installs/node', env.MISE_DATA_DIR, path.join(data, 'mise')),
    ...below('n/versions/node', env.N_PREFIX ?? '/usr/local'),
  ];
}

async function versionsIn(parent: string): Promise<{ version: string; folder: string }[]> {
  const names = await readdir(parent).catch(() => []);
  return names.flatMap((name) => {
    const version = /^v?\d+\.\d+\.\d+$/.test(name) && coerce(name)?.version;
    return version ? { version, folder: path.join(parent, name) } : [];
  });
}
