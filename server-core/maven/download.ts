import { createWriteStream } from 'node:fs';
import { copyFile, readFile } from 'node:fs/promises';
import path from 'node:path';
import { pipeline } from 'node:stream/promises';
import { fileURLToPath } from 'node:url';
import type { Dispatcher, Response } from 'undici';
import { reasonOf } from '../api/failure';
import { ifPresent, isFile } from '../support/files';
import { fileNameOf, isSnapshot, repositoryPathOf, type Coordinates } from './coordinates';
import type { FetchContext } from './fetch-context';
import { hasChecksum } from './local-repository';
import type { Central, Login } from './settings';

const SILENCE_MS = 30_000;
const UNAUTHORISED = 401;

/**
 * Downloads an artifact without Maven, from wherever the user's settings put Maven Central. This is the only way
 * to get a file where there is neither `mvn` nor Java, and to get Maven's own resolver where there is no `mvn`.
 */
export async function download(
  artifact: Coordinates,
  { folder, settings, signal }: FetchContext,
): Promise<void> {
  const { central, isOffline } = settings;
  if (isOffline) throw new Error("It is not in the local repository, and Maven's settings say offline.");
  if (isSnapshot(artifact))
    throw new Error('Fetching a snapshot takes Maven or Java, and neither was found.');
  if (!URL.canParse(central.url)) throw new Error(`In Maven's settings, '${central.url}' is not a URL.`);
  const url = new URL(central.url + repositoryPathOf(artifact));
  const file = path.join(folder, fileNameOf(artifact));
  const checksum = await (url.protocol === 'file:' ? copy(url, file) : request(url, file, central, signal));
  if (checksum !== undefined && !(await hasChecksum(file, 'sha1', checksum)))
    throw new Error(`${fileNameOf(artifact)} does not have the checksum that its repository states.`);
}

/** Returns the stated checksum. A mirror that is a copy of someone's local repository may have none. */
async function copy(url: URL, file: string): Promise<string | undefined> {
  const source = fileURLToPath(url);
  if (!(await isFile(source))) throw new Error(`The mirror has no '${source}'.`);
  await copyFile(source, file);
  return ifPresent(readFile(`${source}.sha1`, 'utf8'));
}

/** Returns the stated checksum. */
async function request(url: URL, file: string, central: Central, signal: AbortSignal): Promise<string> {
  const { login, proxy, headers } = central;
  // undici is loaded late, since it is big and few servers ever download.
  const { EnvHttpProxyAgent, ProxyAgent, fetch } = await import('undici');
  // Many proxies allow a tunnel only to the HTTPS port.
  const options = {
    headersTimeout: SILENCE_MS,
    bodyTimeout: SILENCE_MS,
    proxyTunnel: url.protocol === 'https:',
  };
  const dispatcher: Dispatcher = proxy
    ? new ProxyAgent({
        ...options,
        uri: `http://${proxy.address}`,
        token: proxy.login && basicOf(proxy.login),
      })
    : new EnvHttpProxyAgent(options);
  const host = proxy ? `${url.host} through the proxy ${proxy.address}` : url.host;
  const get = async (address: string): Promise<Response> => {
    const response = await fetch(address, {
      dispatcher,
      // On Node 20, fetch trips over a signal whose listeners are unlimited, as the server's are.
      signal: AbortSignal.any([signal]),
      headers: { ...headers, ...(login && { authorization: basicOf(login) }) },
    }).catch((error: unknown) => {
      const reason = innermostReasonOf(error) || 'no address answered';
      throw new Error(`Cannot reach ${host}: ${reason}.${proxy?.login?.fault ?? ''}`);
    });
    if (response.ok) return response;
    const fault = response.status === UNAUTHORISED ? login?.fault : undefined;
    throw new Error(`${host} answered ${response.status} for ${path.posix.basename(address)}.${fault ?? ''}`);
  };
  try {
    await pipeline((await get(url.href)).body ?? [], createWriteStream(file));
    return await (await get(`${url.href}.sha1`)).text();
  } finally {
    await dispatcher.destroy();
  }
}

function basicOf({ user, password }: Login): string {
  return `Basic ${Buffer.from(`${user}:${password}`).toString('base64')}`;
}

function innermostReasonOf(error: unknown): string {
  return error instanceof Error && error.cause ? innermostReasonOf(error.cause) : reasonOf(error);
}
