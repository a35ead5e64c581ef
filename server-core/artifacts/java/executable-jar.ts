import { readOrEmpty, type Contents } from '../contents/contents';
import type { ReadContext } from '../limits';
import { readManifest } from '../read-manifest';

/** The usual embedded servers, as classes or as the name of a nested or neighbouring jar. */
const SERVER =
  /^(org\/eclipse\/jetty\/server|org\/apache\/catalina|io\/(undertow|vertx\/ext\/web|helidon\/webserver|micronaut\/http\/server|ktor\/server)|org\/glassfish\/grizzly\/http)\/|(tomcat-embed-core|jetty-server|undertow-core|reactor-netty-http|vertx-web|quarkus-boot)[^/]*\.jar$/;
const JDK_SERVERS = ['com/sun/net/httpserver/', 'ServerSocket'];

export interface ExecutableJar {
  readonly mainClass: string;
  /** The relative entries of the manifest's Class-Path, as paths. */
  readonly classPath: string[];
  /** The jar has a web server among its classes, or its main class opens a port. */
  readonly hasServer: boolean;
  readonly springBootVersion?: string;
}

/** `undefined` for a jar that has no Main-Class. */
export async function readExecutableJar(
  contents: Contents,
  context: ReadContext,
): Promise<ExecutableJar | undefined> {
  const manifest = await readManifest(contents, context);
  const mainClass = manifest?.get('Main-Class')?.trim();
  if (!mainClass) return undefined;
  const classPath = (manifest?.get('Class-Path') ?? '').split(/\s+/).flatMap(relativePathOf);
  const main = await readOrEmpty(contents, `${mainClass.replaceAll('.', '/')}.class`);
  const hasServer =
    JDK_SERVERS.some((name) => main.includes(name)) ||
    classPath.some((entry) => SERVER.test(entry)) ||
    (await contents.find(SERVER)) !== undefined;
  return { mainClass, classPath, hasServer, springBootVersion: manifest?.get('Spring-Boot-Version') };
}

/** An entry is a URL. Java finds one that is absolute without any help. */
function relativePathOf(entry: string): string[] {
  if (/^$|^\/|^\w+:/.test(entry)) return [];
  try {
    return [decodeURIComponent(entry)];
  } catch {
    return [entry];
  }
}
