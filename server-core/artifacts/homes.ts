import { existsSync } from 'node:fs';
import path from 'node:path';

/** The server's own folders in a home. They hold passwords, keys, logs and applications' data. */
const HOME_CONTENT = [
  '.control',
  'bin',
  'config',
  'data',
  'lib',
  'pickup',
  'repository',
  'serviceability',
  'work',
];
/** The files that mark a folder as a home. Each start writes them again if they are missing. */
const HOME_MARKERS = ['pickup', 'bin/startup.sh', 'config/management/jmxremote.password'];

/** A folder's `names`, less the server's own if the folder is a home. No copy of an artifact may take those in. */
export function withoutHomeContent(folder: string, names: readonly string[]): readonly string[] {
  const isHome =
    names.includes('pickup') && HOME_MARKERS.every((marker) => existsSync(path.join(folder, marker)));
  return isHome ? names.filter((name) => !HOME_CONTENT.includes(name)) : names;
}
