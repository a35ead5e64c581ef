import { failure, reasonOf } from '../api/failure';
import type { Constraint, WebDescriptor } from '../api/web-descriptor';
import { decodeText, TextError } from '../support/text';
import { childrenOf, localNameOf, parseXml, type XmlElement } from '../support/xml';
import type { Contents } from './contents/contents';
import type { ReadContext } from './limits';

const CODE_ELEMENTS = ['filter', 'listener', 'servlet'];
export const URL_PATTERN = /^(|\/[^*\n]*|(\/[^*\n]*)?\/\*|\*\.[^/*\n]+)$/;
/** The elements allowed inside a constraint. A misspelt one would leave its resources unprotected. */
const CHILDREN: Record<string, readonly string[]> = {
  'security-constraint': [
    'display-name',
    'web-resource-collection',
    'auth-constraint',
    'user-data-constraint',
  ],
  'web-resource-collection': ['web-resource-name', 'url-pattern', 'http-method', 'http-method-omission'],
  'auth-constraint': ['role-name'],
  'user-data-constraint': ['transport-guarantee'],
};

export const NO_DESCRIPTOR = descriptorOf(undefined);

/** Picks the web.xml of a WAR or a web module from the names of its files. */
export function findWebXml(files: readonly string[]): string | undefined {
  return files.find((file) => /^(MODULE-INF\/)?WEB-INF\/web\.xml$/.test(file));
}

export async function readWebXml(
  contents: Contents,
  { location, limits }: ReadContext,
  descriptor = 'WEB-INF/web.xml',
): Promise<WebDescriptor> {
  try {
    const bytes = await contents.read(descriptor, limits.descriptorBytes);
    return bytes ? parseWebXml(bytes) : descriptorOf(undefined);
  } catch (error) {
    throw failure('SPDE3005E', { descriptor, location }, { reason: reasonOf(error) });
  }
}

export function parseWebXml(bytes: Buffer): WebDescriptor {
  return descriptorOf(parseXml(decodeText(bytes), 'web-app'));
}

/** Why the WAR needs Tomcat and can't be served as static files, or `undefined` if it can. */
export function whyOnlyTomcat({ needsCode, constraints, login }: WebDescriptor): string | undefined {
  if (needsCode) return `It declares a <${needsCode}>.`;
  const needsLogin = constraints.some(({ roles = [] }) => roles.length > 0);
  return needsLogin && login && login.method !== 'BASIC' ? `It asks for a ${login.method} login.` : undefined;
}

/**
 * Merges the server's default web.xml with the application's, which wins where both have a setting. Servlets
 * in the default don't count as code, since they only serve files and JSPs.
 */
export function withDefaults(own: WebDescriptor, defaults: WebDescriptor): WebDescriptor {
  return {
    welcomeFiles: own.welcomeFiles.length > 0 ? own.welcomeFiles : defaults.welcomeFiles,
    mimeTypes: new Map([...defaults.mimeTypes, ...own.mimeTypes]),
    errorPages: new Map([...defaults.errorPages, ...own.errorPages]),
    constraints: [...defaults.constraints, ...own.constraints],
    declaredRoles: [...defaults.declaredRoles, ...own.declaredRoles],
    deniesUncoveredMethods: defaults.deniesUncoveredMethods || own.deniesUncoveredMethods,
    login: own.login ?? defaults.login,
    needsCode: own.needsCode ?? (defaults.needsCode === 'servlet' ? undefined : defaults.needsCode),
  };
}

function descriptorOf(root: XmlElement | undefined): WebDescriptor {
  const all = (name: string): XmlElement[] => childrenOf(root, name);
  const [login] = all('login-config');
  const stray = childrenOf(root).find(
    (each) =>
      childrenOf(each, 'web-resource-collection').length > 0 && localNameOf(each) !== 'security-constraint',
  );
  if (stray)
    throw new TextError(
      `<${stray.name}> holds a <web-resource-collection>, and is not a <security-constraint>.`,
    );
  return {
    welcomeFiles: all('welcome-file-list').flatMap((list) => textsOf(list, 'welcome-file')),
    mimeTypes: new Map(all('mime-mapping').map(mimeMappingOf)),
    errorPages: new Map(
      all('error-page')
        .filter((page) => textsOf(page, 'exception-type').length === 0)
        .map(errorPageOf),
    ),
    constraints: all('security-constraint').flatMap(constraintsOf),
    declaredRoles: all('security-role').flatMap((role) => textsOf(role, 'role-name')),
    deniesUncoveredMethods: all('deny-uncovered-http-methods').length > 0,
    login: login && {
      method: textsOf(login, 'auth-method')[0]?.toUpperCase() ?? 'BASIC',
      realmName: textsOf(login, 'realm-name')[0],
    },
    needsCode: CODE_ELEMENTS.find((name) => all(name).length > 0),
  };
}

/** Returns the status and the page's location. The catch-all error page has status 0. */
function errorPageOf(page: XmlElement): [number, string] {
  const [code = ''] = textsOf(page, 'error-code');
  if (!/^\d*$/.test(code)) throw new TextError(`'${code}' is not an error-code, such as 404.`);
  return [Number(code), requiredText(page, 'location')];
}

function mimeMappingOf(mapping: XmlElement): [string, string] {
  const type = requiredText(mapping, 'mime-type');
  if (!/^[!-.0-~]+\/[ -~]+$/.test(type)) throw new TextError(`'${type}' is not a MIME type.`);
  return [requiredText(mapping, 'extension').toLowerCase(), type];
}

function constraintsOf(element: XmlElement): Constraint[] {
  refuseUnknownChildren(element);
  const [collections, authorisations] = [
    childrenOf(element, 'web-resource-collection'),
    childrenOf(element, 'auth-constraint'),
  ];
  if (collections.length === 0)
    throw new TextError('A <security-constraint> has no <web-resource-collection>.');
  const roles =
    authorisations.length > 0 ? authorisations.flatMap((each) => textsOf(each, 'role-name')) : undefined;
  const isConfidential = childrenOf(element, 'user-data-constraint').some(
    (each) => requiredText(each, 'transport-guarantee').toUpperCase() !== 'NONE',
  );
  return collections.map((collection) => {
    requiredText(collection, 'url-pattern');
    const patterns = textsOf(collection, 'url-pattern').map((pattern) => {
      if (!URL_PATTERN.test(pattern))
        throw new TextError(`'${pattern}' is not a url-pattern, such as /path, /folder/* or *.extension.`);
      return decodeURIComponent(pattern.replace(/%(?![\da-f]{2})/gi, '%25')).normalize();
    });
    const methodsOf = (name: string): string[] =>
      textsOf(collection, name).map((method) => method.toUpperCase());
    return {
      patterns,
      methods: methodsOf('http-method'),
      omittedMethods: methodsOf('http-method-omission'),
      roles,
      isConfidential,
    };
  });
}

function refuseUnknownChildren(parent: XmlElement): void {
  for (const child of childrenOf(parent)) {
    const name = localNameOf(child);
    if (name !== 'description' && !CHILDREN[localNameOf(parent)]?.includes(name))
      throw new TextError(
        `<${name}> has no place in <${localNameOf(parent)}>, so the constraint cannot be enforced.`,
      );
    refuseUnknownChildren(child);
  }
}

function textsOf(parent: XmlElement, name: string): string[] {
  return childrenOf(parent, name).map(({ text }) => text.trim());
}

function requiredText(parent: XmlElement, name: string): string {
  const [text] = textsOf(parent, name);
  if (text === undefined) throw new TextError(`A <${localNameOf(parent)}> has no <${name}>.`);
  return text;
}
