import { failure, reasonOf } from '../api/failure';
import type { Manifest } from '../osgi/manifest';
import { decodeText } from '../support/text';
import { childrenOf, parseXml, type XmlElement } from '../support/xml';
import { DEFAULT_WELCOME_FILES } from './artifact';
import type { Contents } from './contents/contents';
import { checkedContextPath, contextPathOfFileName, withoutExtension } from './context-path';
import type { Intake } from './limits';

const JAVA_FILE = /^WEB-INF\/(classes\/.*\.class|lib\/[^/]*\.jar)$|\.jspx?$/i;
/** Ignoring a security constraint would publish what it protects. */
const JAVA_ELEMENTS = ['servlet', 'filter', 'listener', 'security-constraint'];

export const WAR_NAME = /\.war$/i;

export interface War {
  readonly name: string;
  readonly version: string;
  readonly contextPath: string;
  readonly welcomeFiles: readonly string[];
  /** It is more than static files. */
  readonly isJava: boolean;
}

export async function readWar(
  contents: Contents,
  manifest: Manifest,
  fileName: string,
  intake: Intake,
): Promise<War> {
  const { location } = intake;
  const webXml = await readWebXml(contents, intake);
  const declaredPath = manifest.get('Web-ContextPath');
  const welcomeFiles = childrenOf(webXml, 'welcome-file-list')
    .flatMap((list) => childrenOf(list, 'welcome-file'))
    .map(({ text }) => text.trim());
  return {
    name: manifest.get('Bundle-SymbolicName')?.split(';')[0]?.trim() || fileName,
    version: manifest.get('Bundle-Version') ?? '0',
    contextPath: declaredPath
      ? checkedContextPath(declaredPath, location)
      : contextPathOfFileName(withoutExtension(fileName), location),
    welcomeFiles: welcomeFiles.length > 0 ? welcomeFiles : DEFAULT_WELCOME_FILES,
    isJava:
      JAVA_ELEMENTS.some((name) => childrenOf(webXml, name).length > 0) ||
      (await contents.find(JAVA_FILE)) !== undefined,
  };
}

async function readWebXml(contents: Contents, { location, limits }: Intake): Promise<XmlElement | undefined> {
  const descriptor = 'WEB-INF/web.xml';
  try {
    const bytes = await contents.read(descriptor, limits.descriptorBytes);
    return bytes && parseXml(decodeText(bytes), 'web-app');
  } catch (error) {
    throw failure('SPDE3005E', { descriptor, location }, { reason: reasonOf(error) });
  }
}
