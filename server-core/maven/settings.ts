/** Reads the parts of the user's settings.xml that it takes to get a file without Maven. Maven itself reads the rest. */
import os from 'node:os';
import path from 'node:path';
import { reasonOf } from '../api/failure';
import { ifPresent } from '../support/files';
import { readText } from '../support/text';
import { childrenOf, childTextOf, parseXml, type XmlElement } from '../support/xml';
import { decryptPassword, isEncrypted } from './passwords';

const MAVEN_CENTRAL = 'https://repo.maven.apache.org/maven2/';
const CENTRAL = 'central';
const DEFAULT_PROXY_PORT = '8080';

export interface Login {
  readonly user: string;
  readonly password: string;
  /** A sentence to add if the login is refused. */
  readonly fault?: string;
}

/** Maven Central, or the repository that takes its place. */
export interface Central {
  /** Ends in a slash. */
  readonly url: string;
  readonly login?: Login;
  readonly headers: Readonly<Record<string, string>>;
  readonly proxy?: { readonly address: string; readonly login?: Login };
}

export interface MavenSettings {
  /** The path of settings.xml; absent if the user has none. */
  readonly file?: string;
  readonly localRepository: string;
  readonly isOffline: boolean;
  readonly central: Central;
  /** A profile lists repositories, and only Maven can tell which of them count. */
  readonly hasOtherRepositories: boolean;
}

export function userSettingsFile(): string {
  return path.join(os.homedir(), '.m2', 'settings.xml');
}

export async function readMavenSettings(): Promise<MavenSettings> {
  const file = userSettingsFile();
  const folder = path.dirname(file);
  const root = await readXml(file, 'settings');
  const repository = mirrorOfCentral(root) ?? redefinedCentral(root);
  const url = (valueOf(repository, 'url') ?? MAVEN_CENTRAL).replace(/\/?$/, '/');
  const server = listIn(root, 'servers').find(
    (each) => valueOf(each, 'id') === (valueOf(repository, 'id') ?? CENTRAL),
  );
  const headers = listIn(childrenOf(server, 'configuration')[0], 'httpHeaders');
  const proxy = URL.canParse(url) ? proxyFor(new URL(url), root) : undefined;
  const security = path.join(folder, 'settings-security.xml');
  return {
    file: root && file,
    localRepository: path.resolve(valueOf(root, 'localRepository') ?? path.join(folder, 'repository')),
    isOffline: valueOf(root, 'offline') === 'true',
    central: {
      url,
      login: await loginOf(server, security),
      headers: Object.fromEntries(
        headers.map((each) => [valueOf(each, 'name') ?? '', valueOf(each, 'value') ?? '']),
      ),
      proxy: proxy && {
        address: `${valueOf(proxy, 'host') ?? ''}:${valueOf(proxy, 'port') ?? DEFAULT_PROXY_PORT}`,
        login: await loginOf(proxy, security),
      },
    },
    hasOtherRepositories: listIn(root, 'profiles').some(
      (profile) => listIn(profile, 'repositories').length > 0,
    ),
  };
}

function mirrorOfCentral(root: XmlElement | undefined): XmlElement | undefined {
  const mirrors = listIn(root, 'mirrors');
  const coversCentral = (mirror: XmlElement): boolean => {
    const names = (valueOf(mirror, 'mirrorOf') ?? '').split(',').map((name) => name.trim());
    return (
      !names.includes(`!${CENTRAL}`) && ['*', 'external:*', CENTRAL].some((name) => names.includes(name))
    );
  };
  return mirrors.find((each) => valueOf(each, 'mirrorOf') === CENTRAL) ?? mirrors.find(coversCentral);
}

/** The settings that a repository manager hands out give `central` another URL in a profile. */
function redefinedCentral(root: XmlElement | undefined): XmlElement | undefined {
  const listed = listIn(root, 'activeProfiles').map(({ text }) => text.trim());
  const isActive = (profile: XmlElement): boolean =>
    listed.includes(valueOf(profile, 'id') ?? '') ||
    valueOf(childrenOf(profile, 'activation')[0], 'activeByDefault') === 'true';
  return listIn(root, 'profiles')
    .filter(isActive)
    .flatMap((profile) => listIn(profile, 'repositories'))
    .findLast((repository) => valueOf(repository, 'id') === CENTRAL);
}

/** As in Maven, a proxy for HTTP also serves HTTPS if that has none. */
function proxyFor({ protocol, hostname }: URL, root: XmlElement | undefined): XmlElement | undefined {
  const isExempt = (pattern: string): boolean =>
    new RegExp(
      `^${pattern
        .trim()
        .replace(/[^\w*]/g, '\\$&')
        .replaceAll('*', '.*')}$`,
      'i',
    ).test(hostname);
  const usable = listIn(root, 'proxies').filter(
    (proxy) =>
      valueOf(proxy, 'active') !== 'false' && !valueOf(proxy, 'nonProxyHosts')?.split('|').some(isExempt),
  );
  const serving = (scheme: string): XmlElement | undefined =>
    usable.find((proxy) => `${valueOf(proxy, 'protocol')?.toLowerCase() ?? 'http'}:` === scheme);
  return serving(protocol) ?? (protocol === 'https:' ? serving('http:') : undefined);
}

/** As in Maven, a password that looks encrypted and does not decrypt is sent as it is. */
async function loginOf(element: XmlElement | undefined, securityFile: string): Promise<Login | undefined> {
  const [user, password = ''] = [valueOf(element, 'username'), valueOf(element, 'password')];
  if (user === undefined) return undefined;
  if (!isEncrypted(password)) return { user, password };
  const master = await readMasterPassword(securityFile).catch(() => undefined);
  const decrypted = master && decryptPassword(password, master);
  if (decrypted !== undefined) return { user, password: decrypted };
  return {
    user,
    password,
    fault: ` The password of '${user}' does not decrypt with the master password in '${securityFile}'.`,
  };
}

async function readMasterPassword(file: string): Promise<string | undefined> {
  const security = await readXml(file, 'settingsSecurity');
  const relocation = valueOf(security, 'relocation');
  return valueOf(relocation ? await readXml(relocation, 'settingsSecurity') : security, 'master');
}

function readXml(file: string, rootName: string): Promise<XmlElement | undefined> {
  return ifPresent(readText(file).then((text) => parseXml(text, rootName))).catch((error: unknown) => {
    throw new Error(`Cannot read '${file}'. ${reasonOf(error)}`);
  });
}

function listIn(parent: XmlElement | undefined, name: string): XmlElement[] {
  return childrenOf(childrenOf(parent, name)[0]);
}

function valueOf(parent: XmlElement | undefined, name: string): string | undefined {
  const text = childTextOf(parent, name);
  return (
    text?.replace(/\$\{(?:user\.home|env\.(\w+))\}/g, (whole, variable?: string) =>
      variable === undefined ? os.homedir() : (process.env[variable] ?? whole),
    ) || undefined
  );
}
