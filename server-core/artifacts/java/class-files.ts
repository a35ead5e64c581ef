/** Finds an artifact's Java version and servlet namespace from its class files, without a JVM. */
import type { ServletNamespace } from '../../osgi/container-packages';
import { readOrEmpty, type Contents } from '../contents/contents';
import { findWebXml } from '../web-xml';

const SAMPLED_CLASSES = 20;
/** Enough files to find a servlet, without reading a big application twice. */
const MOST_FILES_READ = 300;
const WEB_CLASS =
  /(Servlet|Filter|Listener|Initializer|Endpoint|Controller|Tag|Request|Response)[^/]*\.class$/;
/**
 * The pattern has no leading word boundary, since in a class file a length byte comes just before the name.
 */
const API = /(javax|jakarta)[./](?:servlet|websocket)\b/;

/**
 * The oldest class file version in a sample: a jar may hold some classes for a later Java that it never loads
 * on this one.
 */
export async function classFileVersionOf(contents: Contents): Promise<number | undefined> {
  const classes = (await contents.list()).filter((name) =>
    /^(?!META-INF\/|.*module-info).*\.class$/.test(name),
  );
  const versions: number[] = [];
  for (const name of classes.slice(0, SAMPLED_CLASSES)) {
    const bytes = await readOrEmpty(contents, name);
    if (bytes.length >= 8 && bytes.readUInt32BE(0) === 0xcafebabe) versions.push(bytes.readUInt16BE(6));
  }
  return versions.length > 0 ? Math.min(...versions) : undefined;
}

/**
 * Decides between `javax` and `jakarta`, trusting the application's own code first. An old-style web.xml
 * proves nothing, since migrated applications keep theirs. `wired` is the API that a bundle's imports lead to.
 */
export async function servletNamespaceOf(
  contents: Contents,
  wired?: ServletNamespace,
): Promise<ServletNamespace> {
  const names = await contents.list();
  const own = names
    .filter((name) => /\.(class|jsp[xf]?|tagx?)$|^META-INF\/MANIFEST\.MF$/.test(name))
    .sort((one, other) => Number(WEB_CLASS.test(other)) - Number(WEB_CLASS.test(one)));
  const byCode = majorityOf(await namespacesIn(contents, own)) ?? wired;
  if (byCode) return byCode;
  const descriptor = findWebXml(names);
  const webXml =
    descriptor && (await readOrEmpty(contents, descriptor)).toString('latin1').replaceAll('\0', '');
  if (webXml?.includes('jakarta.ee/xml/ns')) return 'jakarta';
  const votes: ServletNamespace[] = [];
  for (const name of names.filter((each) => /^WEB-INF\/lib\/[^/]*\.jar$/.test(each))) {
    const vote = await contents
      .enter({ name, isFolder: false }, async (jar) =>
        majorityOf(
          await namespacesIn(
            jar,
            (await jar.list()).filter((each) => WEB_CLASS.test(each)).slice(0, SAMPLED_CLASSES),
          ),
        ),
      )
      .catch(() => undefined);
    if (vote) votes.push(vote);
  }
  return majorityOf(votes) ?? (webXml === undefined ? 'jakarta' : 'javax');
}

async function namespacesIn(contents: Contents, names: readonly string[]): Promise<ServletNamespace[]> {
  const found: ServletNamespace[] = [];
  for (const name of names.slice(0, MOST_FILES_READ)) {
    const namespace = API.exec((await readOrEmpty(contents, name)).toString('latin1'))?.[1];
    if (namespace && found.push(namespace as ServletNamespace) >= SAMPLED_CLASSES) break;
  }
  return found;
}

function majorityOf(votes: readonly ServletNamespace[]): ServletNamespace | undefined {
  const lead = 2 * votes.filter((vote) => vote === 'jakarta').length - votes.length;
  return lead === 0 ? undefined : lead > 0 ? 'jakarta' : 'javax';
}
