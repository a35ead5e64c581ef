import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { readFile } from 'node:fs/promises';
import path from 'node:path';
import { pipeline } from 'node:stream/promises';
import { ifPresent } from '../support/files';
import { fileNameOf, parseCoordinates, repositoryPathOf, type Coordinates } from './coordinates';
import type { MavenSettings } from './settings';

type Local = Pick<MavenSettings, 'localRepository'>;

export function localPathOf(artifact: Coordinates, { localRepository }: Local): string {
  return path.join(localRepository, repositoryPathOf(artifact));
}

/** The main jar that has this path in a repository. Gives nothing for a classified jar, such as one of sources. */
export function jarAt(repositoryPath: string): Coordinates | undefined {
  const [, version, artifactId, ...group] = repositoryPath.split('/').reverse();
  const jar = parseCoordinates([group.reverse().join('.'), artifactId, version].join(':'));
  return jar && repositoryPathOf(jar) === repositoryPath ? jar : undefined;
}

/** An artifact that the user built and installed has no checksum beside it, and passes unchecked. */
export async function passesChecksum(
  artifact: Coordinates & { readonly sha256?: string },
  file: string,
  settings: Local,
): Promise<boolean> {
  if (artifact.sha256) return hasChecksum(file, 'sha256', artifact.sha256);
  const stated = await ifPresent(readFile(`${localPathOf(artifact, settings)}.sha1`, 'utf8'));
  return stated === undefined || hasChecksum(file, 'sha1', stated);
}

export function wrongChecksumOf(artifact: Coordinates, { localRepository }: Local): string {
  return `${fileNameOf(artifact)} has the wrong checksum. If it is in ${localRepository}, delete it there.`;
}

/** `stated` may have a file's name after the digits. */
export async function hasChecksum(
  file: string,
  algorithm: 'sha1' | 'sha256',
  stated: string,
): Promise<boolean> {
  return (await checksumOf(file, algorithm)) === /[\da-f]{40,}/.exec(stated.toLowerCase())?.[0];
}

export async function checksumOf(file: string, algorithm: 'sha1' | 'sha256'): Promise<string> {
  const hash = createHash(algorithm);
  await pipeline(createReadStream(file), hash);
  return hash.digest('hex');
}
