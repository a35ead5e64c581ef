/** Finds the web applications that need Servlet 6.1 or its companions, and so Tomcat 11. */
import { readOrEmpty, type Contents } from '../contents/contents';
import { findWebXml } from '../web-xml';
import { referencesOf } from './constant-pool';

/** The classes and members that are new in Servlet 6.1, Pages 4.0, EL 6.0 and WebSocket 2.2. */
const NEW_REFERENCES = [
  /^jakarta\/servlet\/\S+\.set\w*CharacterEncoding\(Ljava\/nio\/charset\/Charset;\)/,
  /^jakarta\/servlet\/\S+\.sendRedirect\(Ljava\/lang\/String;[IZ]/,
  /^jakarta\/servlet\/Servlet(Input|Output)Stream\.(read|write)\(Ljava\/nio\/ByteBuffer;\)/,
  /^jakarta\/servlet\/http\/(HttpServlet\.doPatch\(|HttpSession(\$Accessor|\.getAccessor\())/,
  /^jakarta\/servlet\/jsp\/ErrorData\.get(Method|QueryString)\(/,
  /^jakarta\/el\/(Optional|Record)ELResolver/,
  /^jakarta\/websocket\/SendResult\.getSession\(/,
];
/** A page is compiled only when it is asked for, so its source must tell. */
const NEW_IN_SOURCE =
  /\.getAccessor\(|SC_(PERMANENT_REDIRECT|MISDIRECTED_REQUEST|UNPROCESSABLE_CONTENT|UPGRADE_REQUIRED)|CharacterEncoding\((java\.nio\.charset\.)?StandardCharsets\.\w+\)|sendRedirect\("[^"\n]{0,200}"\s*,/;
const NEW_DESCRIPTOR = /<web-app\s[^<>]{0,2000}\bversion\s*=\s*["']6\.[1-9]/;
/** Opening every library would slow each deployment, and only these are likely to call the API. */
const WEB_LIBRARY = /^WEB-INF\/lib\/[^/]*(web|servlet|faces|rest|struts|wicket|flow-server|mvc)[^/]*\.jar$/i;
/** A copy of the API or of a container says nothing about the code that uses it. */
const WEB_CLASS_OF_LIBRARY =
  /^(?!jakarta\/(servlet|el|websocket)\/|org\/apache\/(catalina|coyote|tomcat)\/).*(Servlet|ExternalContext|ELUtils)[^/]*\.class$/;

export async function needsServlet61(contents: Contents): Promise<boolean> {
  const names = await contents.list();
  const textOf = async (name: string): Promise<string> =>
    (await readOrEmpty(contents, name)).toString('latin1');
  const descriptor = findWebXml(names);
  if (descriptor && NEW_DESCRIPTOR.test((await textOf(descriptor)).replaceAll('\0', ''))) return true;
  for (const name of names) {
    if (/\.(jsp[xf]?|tagx?)$/.test(name) && NEW_IN_SOURCE.test(await textOf(name))) return true;
    if (name.endsWith('.class') && (await usesNewApi(contents, name))) return true;
  }
  for (const name of names.filter((each) => WEB_LIBRARY.test(each)))
    if (await contents.enter({ name, isFolder: false }, libraryUsesNewApi).catch(() => false)) return true;
  return false;
}

async function libraryUsesNewApi(jar: Contents): Promise<boolean> {
  for (const name of await jar.list())
    if (WEB_CLASS_OF_LIBRARY.test(name) && (await usesNewApi(jar, name))) return true;
  return false;
}

async function usesNewApi(contents: Contents, classFile: string): Promise<boolean> {
  const bytes = await readOrEmpty(contents, classFile);
  return (
    bytes.includes('jakarta/') &&
    referencesOf(bytes).some((reference) => NEW_REFERENCES.some((pattern) => pattern.test(reference)))
  );
}
