import { readdir } from 'node:fs/promises';
import path from 'node:path';
import { failure, reasonOf } from '../api/failure';
import { ifPresent } from '../support/files';
import { readText } from '../support/text';
import { childrenOf, parseXml, type XmlElement } from '../support/xml';
import { DEFAULT_WELCOME_FILES, type StaticArtifact } from './artifact';
import { checkedContextPath, contextPathOfFileName, withoutExtension } from './context-path';
import type { Intake } from './limits';
import { readManifest } from './read-manifest';

const JAVA_FILE = /^WEB-INF\/(classes\/.*\.class|lib\/[^/]*\.jar)$|\.jspx?$/i;
/** Ignoring a security constraint would publish what it protects. */
const JAVA_ELEMENTS = ['servlet', 'filter', 'listener', 'security-constraint'];

export async function describeWar(root: string, fileName: string, intake: Intake): Promise<StaticArtifact> {
  const { location } = intake;
  const manifest = await readManifest(root, intake);
  const webXml = await readWebXml(root, intake);
  const reason = await whyJavaIsNeeded(root, webXml);
  if (reason) throw failure('SPDE3003E', { location }, { reason });

  const declaredPath = manifest.get('Web-ContextPath');
  const welcomeFiles = childrenOf(webXml, 'welcome-file-list')
    .flatMap((list) => childrenOf(list, 'welcome-file'))
    .map(({ text }) => text.trim());
  return {
    type: 'war',
    name: manifest.get('Bundle-SymbolicName')?.split(';')[0]?.trim() || fileName,
    version: manifest.get('Bundle-Version') ?? '0',
    root,
    contextPath: declaredPath
      ? checkedContextPath(declaredPath, location)
      : contextPathOfFileName(withoutExtension(fileName), location),
    welcomeFiles: welcomeFiles.length > 0 ? welcomeFiles : DEFAULT_WELCOME_FILES,
  };
}

async function readWebXml(root: string, { location, limits }: Intake): Promise<XmlElement | undefined> {
  try {
    const text = await ifPresent(readText(path.join(root, 'WEB-INF', 'web.xml'), limits.descriptorBytes));
    return text === undefined ? undefined : parseXml(text, 'web-app');
  } catch (error) {
    throw failure('SPDE3005E', { descriptor: 'WEB-INF/web.xml', location }, { reason: reasonOf(error) });
  }
}

async function whyJavaIsNeeded(root: string, webXml: XmlElement | undefined): Promise<string | undefined> {
  const element = JAVA_ELEMENTS.find((name) => childrenOf(webXml, name).length > 0);
  if (element) return `Its web.xml declares a <${element}>.`;
  const file = await findJavaFile(root, '');
  return file && `It holds '${file}'.`;
}

async function findJavaFile(root: string, folder: string): Promise<string | undefined> {
  for (const child of await readdir(path.join(root, folder), { withFileTypes: true })) {
    const entry = path.posix.join(folder, child.name);
    const found = child.isDirectory() ? await findJavaFile(root, entry) : JAVA_FILE.test(entry) && entry;
    if (found) return found;
  }
  return undefined;
}
