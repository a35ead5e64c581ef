import type { Manifest } from '../osgi/manifest';
import { Version } from '../osgi/version';
import type { Contents } from './contents/contents';
import {
  checkedContextPath,
  contextPathOfFileName,
  identityOfFileName,
  withoutExtension,
} from './context-path';
import { hasValve } from './context-xml';
import type { ReadContext } from './limits';
import { readWebXml, whyOnlyTomcat } from './web-xml';

const JAVA_FILE = /^WEB-INF\/(classes\/.*\.class|lib\/[^/]*\.jar)$|\.jspx?$/i;

export const WAR_NAME = /\.war$/i;

export interface War {
  readonly name: string;
  readonly version: string;
  readonly contextPath: string;
  /** True if the WAR needs Tomcat, because it is more than static files. */
  readonly isJava: boolean;
  readonly accessLog?: string;
}

export async function readWar(
  contents: Contents,
  manifest: Manifest,
  fileName: string,
  context: ReadContext,
): Promise<War> {
  const { location } = context;
  const webXml = await readWebXml(contents, context);
  const declaredPath = manifest.get('Web-ContextPath');
  const needsTomcat = (await hasValve(contents, context)) || whyOnlyTomcat(webXml) !== undefined;
  const { name, version } = identityOfFileName(fileName);
  return {
    name: manifest.get('Bundle-SymbolicName')?.split(';')[0]?.trim() || name,
    version: manifest.unquoted('Bundle-Version') ?? version,
    contextPath: declaredPath
      ? checkedContextPath(declaredPath, location)
      : contextPathOfFileName(withoutExtension(name), location),
    isJava: needsTomcat || (await contents.find(JAVA_FILE)) !== undefined,
    accessLog: manifest.get('Web-AccessLog'),
  };
}

/** Tomcat reads no version, so a WAR runs whatever its manifest says there. */
export function describeMalformedVersion(manifest: Manifest): string | undefined {
  const [header, version = ''] = [
    manifest.header('Bundle-Version'),
    manifest.unquoted('Bundle-Version')?.trim(),
  ];
  if (!header || Version.parseLeniently(version)) return undefined;
  return `Line ${header.line} (Bundle-Version): '${version}' is not a version such as 1.2.3.`;
}
