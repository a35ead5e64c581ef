import { readdir, readFile } from 'node:fs/promises';
import path from 'node:path';
import { platform } from '../../support/platform';

/** Where Java's home is in an installed folder: at its top, in a macOS bundle, or in Homebrew's. */
const HOMES = ['', 'Contents/Home', 'libexec/openjdk.jdk/Contents/Home'];

/** The homes of the Javas in the usual folders, the newest release first. */
export async function installedJavaHomes(): Promise<string[]> {
  const found: { home: string; release: number }[] = [];
  for (const folder of platform.jdkFolders())
    for (const name of await readdir(folder).catch(() => []))
      for (const home of HOMES.map((inner) => path.join(folder, name, inner))) {
        const facts = await readFile(path.join(home, 'release'), 'utf8').catch(() => '');
        const release = /^JAVA_VERSION="(?:1\.)?(\d+)/m.exec(facts)?.[1];
        if (release) found.push({ home, release: Number(release) });
      }
  return found.sort((one, other) => other.release - one.release).map(({ home }) => home);
}
