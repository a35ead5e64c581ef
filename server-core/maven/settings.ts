import os from 'node:os';
import path from 'node:path';
import { reasonOf } from '../api/failure';
import { ifPresent } from '../support/files';
import { readText } from '../support/text';
import { childrenOf, parseXml, type XmlElement } from '../support/xml';

export interface MavenSettings {
  /** The path of settings.xml; absent if the user has none. */
  readonly file?: string;
  readonly localRepository: string;
  readonly isOffline: boolean;
  /** The mirror to use in place of Maven Central. */
  readonly mirror?: { readonly url: string; readonly credentials?: string };
}

/** Reads the parts of the user's settings.xml that are needed to find a file. Maven itself reads the rest. */
export async function readMavenSettings(): Promise<MavenSettings> {
  const folder = path.join(os.homedir(), '.m2');
  const file = path.join(folder, 'settings.xml');
  const root = await ifPresent(readText(file).then((text) => parseXml(text, 'settings'))).catch(
    (error: unknown) => {
      throw new Error(`Cannot read '${file}'. ${reasonOf(error)}`);
    },
  );
  const mirrors = childrenOf(childrenOf(root, 'mirrors')[0], 'mirror');
  const mirror =
    mirrors.find((each) => valueOf(each, 'mirrorOf') === 'central') ??
    mirrors.find((each) => mirrorsCentral(valueOf(each, 'mirrorOf') ?? ''));
  const server = childrenOf(childrenOf(root, 'servers')[0], 'server').find(
    (each) => valueOf(each, 'id') === valueOf(mirror, 'id'),
  );
  const [url, user] = [valueOf(mirror, 'url'), valueOf(server, 'username')];
  const credentials = user && `${user}:${valueOf(server, 'password') ?? ''}`;
  return {
    file: root && file,
    localRepository: valueOf(root, 'localRepository') ?? path.join(folder, 'repository'),
    isOffline: valueOf(root, 'offline') === 'true',
    mirror: url === undefined ? undefined : { url: url.replace(/\/*$/, '/'), credentials },
  };
}

function mirrorsCentral(patterns: string): boolean {
  const names = patterns.split(',').map((name) => name.trim());
  return !names.includes('!central') && ['*', 'external:*', 'central'].some((name) => names.includes(name));
}

function valueOf(parent: XmlElement | undefined, name: string): string | undefined {
  const text = childrenOf(parent, name)[0]?.text.trim();
  return (
    text?.replace(/\$\{(?:user\.home|env\.(\w+))\}/g, (whole, variable?: string) =>
      variable === undefined ? os.homedir() : (process.env[variable] ?? whole),
    ) || undefined
  );
}
