import type { Manifest } from '../osgi/manifest';
import type { Contents } from './contents/contents';
import {
  checkedContextPath,
  contextPathOfFileName,
  identityOfFileName,
  withoutExtension,
} from './context-path';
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
  // A valve may enforce access control, so a WAR that has one must run in Tomcat.
  const hasValve = /<Valve\b/.test(
    String(await contents.read('META-INF/context.xml', context.limits.descriptorBytes)).replace(
      /\0|<!--[^]*?-->/g,
      '',
    ),
  );
  const { name, version } = identityOfFileName(fileName);
  return {
    name: manifest.get('Bundle-SymbolicName')?.split(';')[0]?.trim() || name,
    version: manifest.unquoted('Bundle-Version') ?? version,
    contextPath: declaredPath
      ? checkedContextPath(declaredPath, location)
      : contextPathOfFileName(withoutExtension(name), location),
    isJava: hasValve || whyOnlyTomcat(webXml) !== undefined || (await contents.find(JAVA_FILE)) !== undefined,
    accessLog: manifest.get('Web-AccessLog'),
  };
}
