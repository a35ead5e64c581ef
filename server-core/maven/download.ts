import { createHash } from 'node:crypto';
import { createReadStream, createWriteStream } from 'node:fs';
import path from 'node:path';
import { pipeline } from 'node:stream/promises';
import type { Response } from 'undici';
import { reasonOf } from '../api/failure';
import { fileNameOf, isSnapshot, repositoryPathOf, type Coordinates } from './coordinates';
import type { FetchContext } from './fetch-context';

const MAVEN_CENTRAL = 'https://repo.maven.apache.org/maven2/';
const SILENCE_MS = 30_000;

/** Downloads an artifact without Maven: from the mirror in the user's settings, else from Maven Central. */
export async function download(
  artifact: Coordinates,
  { folder, settings, signal }: FetchContext,
): Promise<void> {
  const { mirror, isOffline } = settings;
  if (isOffline) throw new Error("It is not in the local repository, and Maven's settings say offline.");
  if (isSnapshot(artifact))
    throw new Error('Fetching a snapshot takes Maven, and there is no mvn on the PATH.');
  const url = (mirror?.url ?? MAVEN_CENTRAL) + repositoryPathOf(artifact);
  const login = mirror?.credentials && `Basic ${Buffer.from(mirror.credentials).toString('base64')}`;
  // undici is loaded late, since it is big and few servers ever download.
  const { EnvHttpProxyAgent, fetch } = await import('undici');
  const dispatcher = new EnvHttpProxyAgent({ headersTimeout: SILENCE_MS, bodyTimeout: SILENCE_MS });
  const get = async (address: string): Promise<Response> => {
    const response = await fetch(address, {
      dispatcher,
      // On Node 20, fetch trips over a signal whose listeners are unlimited, as the server's are.
      signal: AbortSignal.any([signal]),
      headers: login ? { authorization: login } : {},
    }).catch((error: unknown) => {
      const cause = (error as Error).cause ?? error;
      throw new Error(`Cannot reach ${new URL(address).host}: ${reasonOf(cause) || 'no address answered'}.`);
    });
    if (!response.ok)
      throw new Error(
        `${new URL(address).host} answered ${response.status} for ${path.posix.basename(address)}.`,
      );
    return response;
  };
  try {
    const file = path.join(folder, fileNameOf(artifact));
    await pipeline((await get(url)).body ?? [], createWriteStream(file));
    if (!(await hasChecksum(file, 'sha1', await (await get(`${url}.sha1`)).text())))
      throw new Error(`${fileNameOf(artifact)} does not have the checksum that its repository states.`);
  } finally {
    await dispatcher.destroy();
  }
}

/** `stated` may have a file's name after the digits. */
export async function hasChecksum(
  file: string,
  algorithm: 'sha1' | 'sha256',
  stated: string,
): Promise<boolean> {
  const hash = createHash(algorithm);
  await pipeline(createReadStream(file), hash);
  return hash.digest('hex') === /[\da-f]{40,}/.exec(stated.toLowerCase())?.[0];
}
