import { copyFile } from 'node:fs/promises';
import path from 'node:path';
import { isFile } from '../support/files';
import { findProgram } from '../support/find-program';
import { toolVariablesReady } from '../support/login-shell';
import { fileNameOf, isSnapshot, parseCoordinates, type Coordinates } from './coordinates';
import { download } from './download';
import type { FetchContext } from './fetch-context';
import { localPathOf, passesChecksum, wrongChecksumOf } from './local-repository';
import { runMaven } from './run-maven';
import { readMavenSettings } from './settings';

export interface WantedArtifact extends Coordinates {
  /** If absent, the repository's own checksum is used. */
  readonly sha256?: string;
}

/** For coordinates that are written in the server's own source, and so known to be valid. */
export function pinnedArtifact([coordinates, sha256]: readonly [string, string]): WantedArtifact {
  return { ...(parseCoordinates(coordinates) as Coordinates), sha256 };
}

/** Takes the SHA-256 of each artifact, by its coordinates. */
export function pinned(checksums: Record<string, string>): WantedArtifact[] {
  return Object.entries(checksums).map(pinnedArtifact);
}

/**
 * Puts the artifacts in the folder: from the local repository, else through the user's Maven, else by
 * downloading them.
 */
export async function fetchArtifacts(
  wanted: readonly WantedArtifact[],
  request: Omit<FetchContext, 'settings'>,
): Promise<void> {
  await toolVariablesReady();
  const context = { ...request, settings: await readMavenSettings() };
  const missing: WantedArtifact[] = [];
  for (const artifact of wanted) if (!(await copyLocal(artifact, context))) missing.push(artifact);
  if (missing.length === 0) return;

  const maven = await findProgram('mvn');
  if (maven) await runMaven(maven, missing, context);
  for (const [index, artifact] of missing.entries()) {
    const name = fileNameOf(artifact);
    if (!maven) {
      context.onProgress(`Downloading ${name} (${index + 1} of ${missing.length})`);
      await download(artifact, context);
    }
    if (!(await passesChecksum(artifact, path.join(context.folder, name), context.settings)))
      throw new Error(wrongChecksumOf(artifact, context.settings));
  }
}

async function copyLocal(artifact: WantedArtifact, context: FetchContext): Promise<boolean> {
  const local = localPathOf(artifact, context.settings);
  if (isSnapshot(artifact) || !(await isFile(local))) return false;
  const copy = path.join(context.folder, fileNameOf(artifact));
  await copyFile(local, copy);
  return passesChecksum(artifact, copy, context.settings);
}
