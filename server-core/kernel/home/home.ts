import { readdir, readFile, realpath, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { failure, reasonOf } from '../../api/failure';
import type { Logger } from '../../serviceability/log';
import { errorCode, makeFolder } from '../../support/files';
import type { Installation } from '../../support/installation';
import { defaultHome } from '../../support/user-folders';
import { moveOutOfDotFolder } from './dot-folder';
import { launchScripts } from './launch-scripts';

const FOLDERS = [
  'lib',
  'pickup',
  'repository/bundles/ext',
  'repository/bundles/subsystems',
  'repository/bundles/usr',
  'repository/libraries/ext',
  'repository/libraries/usr',
  'serviceability',
  'work',
];

export function resolveHome(option: string | undefined): string {
  return path.resolve(option ?? (process.env.SERVER_HOME || defaultHome()));
}

/** Adds the files and folders that a home lacks, and overwrites nothing. Returns the home's real path. */
export async function completeHome(home: string, installation: Installation, log?: Logger): Promise<string> {
  try {
    const moved = home === defaultHome() ? await moveOutOfDotFolder(home) : undefined;
    if (moved) log?.write('SPKB3003I', { home, folder: moved });
    for (const folder of FOLDERS) await makeFolder(path.join(home, folder));
    await copyMissing(installation.homeTemplate, home);
    for (const [name, text] of launchScripts(installation))
      await writeIfMissing(path.join(home, 'bin', name), text, 0o755);
    return await realpath(home);
  } catch (error) {
    throw failure('SPKB3002E', { home }, { reason: reasonOf(error) });
  }
}

async function copyMissing(template: string, target: string): Promise<void> {
  for (const child of await readdir(template, { withFileTypes: true })) {
    const [from, to] = [path.join(template, child.name), path.join(target, child.name)];
    if (child.isDirectory()) await copyMissing(from, to);
    // Configuration holds passwords.
    else await writeIfMissing(to, await readFile(from, 'utf8'), 0o600);
  }
}

async function writeIfMissing(file: string, text: string, mode: number): Promise<void> {
  await makeFolder(path.dirname(file));
  try {
    await writeFile(file, text, { flag: 'wx', mode });
  } catch (error) {
    if (errorCode(error) !== 'EEXIST') throw error;
  }
}
