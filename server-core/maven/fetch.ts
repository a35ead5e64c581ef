import { copyFile, readFile } from 'node:fs/promises';
import path from 'node:path';
import which from 'which';
import { ifPresent, isFile } from '../support/files';
import { fileNameOf, isSnapshot, repositoryPathOf, type Coordinates } from './coordinates';
import { download, hasChecksum } from './download';
import type { Errand } from './errand';
import { runMaven } from './run-maven';
import { readMavenSettings } from './settings';

export interface Wanted extends Coordinates {
  /** Without it, the repository's own checksum counts. */
  readonly sha256?: string;
}

/** Puts them in the folder: from the local repository, else through the user's Maven, else by downloading them. */
export async function fetchArtifacts(
  wanted: readonly Wanted[],
  request: Omit<Errand, 'settings'>,
): Promise<void> {
  const errand = { ...request, settings: await readMavenSettings() };
  const missing: Wanted[] = [];
  for (const artifact of wanted) if (!(await copyLocal(artifact, errand))) missing.push(artifact);
  if (missing.length === 0) return;

  const maven = await which('mvn', { nothrow: true });
  if (maven) await runMaven(maven, missing, errand);
  for (const [index, artifact] of missing.entries()) {
    const name = fileNameOf(artifact);
    if (!maven) {
      errand.onProgress(`Downloading ${name} (${index + 1} of ${missing.length})`);
      await download(artifact, errand);
    }
    if (!(await isGenuine(artifact, path.join(errand.folder, name), errand)))
      throw new Error(
        `${name} has the wrong checksum. If it is in ${errand.settings.localRepository}, delete it there.`,
      );
  }
}

async function copyLocal(artifact: Wanted, errand: Errand): Promise<boolean> {
  const local = localPathOf(artifact, errand);
  if (isSnapshot(artifact) || !(await isFile(local))) return false;
  const copy = path.join(errand.folder, fileNameOf(artifact));
  await copyFile(local, copy);
  return isGenuine(artifact, copy, errand);
}

/** What the user has built and installed has no checksum beside it, and is taken as it is. */
async function isGenuine(artifact: Wanted, file: string, errand: Errand): Promise<boolean> {
  if (artifact.sha256) return hasChecksum(file, 'sha256', artifact.sha256);
  const stated = await ifPresent(readFile(`${localPathOf(artifact, errand)}.sha1`, 'utf8'));
  return stated === undefined || hasChecksum(file, 'sha1', stated);
}

function localPathOf(artifact: Coordinates, { settings }: Errand): string {
  return path.join(settings.localRepository, repositoryPathOf(artifact));
}
