import { mkdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { buffer } from 'node:stream/consumers';
import { ZipFile } from 'yazl';
import { manifestText } from '../../support/bundles';

export interface BundleTree {
  readonly folder: string;
  readonly repository: string;
  readonly jars: readonly string[];
  readonly root: string;
  /** How many packages the root leads to. */
  readonly packages: number;
}

/**
 * Writes a binary tree of libraries, each in two versions. Each exports a package that uses those of its two
 * children. With `isPinned` the root also wants the old version of the last leaf, which the highest versions break.
 */
export async function writeBundleTree(
  folder: string,
  bundles: number,
  isPinned = false,
): Promise<BundleTree> {
  const repository = path.join(folder, 'repository');
  const packages = bundles / 2;
  const jars: string[] = [];
  mkdirSync(repository, { recursive: true });
  for (let index = 0; index < packages; index++) {
    const used = [2 * index + 1, 2 * index + 2]
      .filter((child) => child < packages)
      .map((child) => `p${child}`)
      .join();
    for (const version of ['1.0.0', '2.0.0']) {
      const exported = { 'Export-Package': `p${index};version=${version}${used && `;uses:="${used}"`}` };
      const headers = used ? { ...exported, 'Import-Package': used } : exported;
      jars.push(
        await writeJar(
          path.join(repository, `lib${index}-${version}.jar`),
          manifestText(`lib${index}@${version}`, headers),
        ),
      );
    }
  }
  const imports = [
    ...(packages > 0 ? ['p0'] : []),
    ...(isPinned ? [`p${packages - 1};version="[1,2)"`] : []),
  ].join();
  const root = await writeJar(
    path.join(folder, 'app.jar'),
    manifestText('app', imports ? { 'Import-Package': imports } : {}),
  );
  return { folder, repository, jars, root, packages };
}

export async function writeJar(file: string, manifest: string): Promise<string> {
  const zip = new ZipFile();
  zip.addBuffer(Buffer.from(manifest), 'META-INF/MANIFEST.MF');
  zip.end();
  writeFileSync(file, await buffer(zip.outputStream));
  return file;
}
