/** Maven repositories and users for tests. A user here has no `mvn`. */
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { mkdirSync, symlinkSync } from 'node:fs';
import http from 'node:http';
import type { AddressInfo } from 'node:net';
import path from 'node:path';
import { configSchemas } from '../../server-core/config/schemas';
import { prepareTool } from '../../server-core/java-tools/prepare-tool';
import { parseCoordinates, repositoryPathOf } from '../../server-core/maven/coordinates';
import { installationAt } from '../../server-core/support/installation';
import { cacheFolder } from '../../server-core/support/user-folders';
import { bundleFiles } from './bundles';
import { projectRoot, writeFiles, zipOf, type Files } from './files';
import { javaRuntime } from './java';

/** Made with `mvn --encrypt-master-password` and `mvn --encrypt-password`. */
export const ENCRYPTED = {
  master: '{21pfOPFSJvkHxPLx30jRBffKD/PCCpwIO7eEB0PVVVU=}',
  password: '{UypBVEKbvpcHzjMFzi//6Uyzo4z0ng1OBntYzR72qlU=}',
  clear: 'tea & cake',
};

export const sha1 = (bytes: string | Buffer) => createHash('sha1').update(bytes).digest('hex');
export const pathOf = (artifact: string) => repositoryPathOf(parseCoordinates(artifact)!);

/** `artifact` is `group:artifact[:version]`. */
export function identityXml(artifact: string) {
  const [group, name, version] = artifact.split(':');
  return `<groupId>${group}</groupId><artifactId>${name}</artifactId>${version ? `<version>${version}</version>` : ''}`;
}

/** Each dependency is coordinates, and may go on with further elements. */
export function dependenciesXml(...dependencies: string[]) {
  const elements = dependencies.map((each) => each.replace(/^[^<]*/, identityXml));
  return `<dependencies>${elements.map((each) => `<dependency>${each}</dependency>`).join('')}</dependencies>`;
}

export const pomText = (artifact: string, content = '') =>
  `<project><modelVersion>4.0.0</modelVersion>${identityXml(artifact)}${content}</project>`;

/** A bundle as Maven builds it, with its POM inside. */
export function withPom(artifact: string, files: Files, content = ''): Files {
  return {
    ...files,
    [`META-INF/maven/${artifact.split(':', 2).join('/')}/pom.xml`]: pomText(artifact, content),
  };
}

/** A jar and its POM, by their paths in a repository. */
export async function publishing(artifact: string, files: Files, content = ''): Promise<Files> {
  return { [pathOf(artifact)]: await zipOf(files), [pathOf(`${artifact}:pom`)]: pomText(artifact, content) };
}

/** Publishes `org.acme:<name>:<version>`, a bundle that exports `org.acme.<name>` and has no code, and so needs no JVM. */
export function acme(identity: string, headers: Record<string, string> = {}, content = '') {
  const [name, version = '1.0'] = identity.split('@');
  const exported = { 'Export-Package': `org.acme.${name};version=${version}`, ...headers };
  return publishing(
    `org.acme:${name}:${version}`,
    bundleFiles(`org.acme.${name}@${version}`, exported),
    content,
  );
}

export function withChecksums(files: Files): Files {
  return {
    ...Object.fromEntries(Object.entries(files).map(([name, body]) => [`${name}.sha1`, sha1(body)])),
    ...files,
  };
}

/** Serves `files` as they are at each request. `intercept` returns true if it has taken the request over, and may rewrite its URL. */
export async function startMirror(
  files: Files,
  intercept?: (request: http.IncomingMessage, response: http.ServerResponse) => unknown,
) {
  const asked: string[] = [];
  const server = http.createServer((request, response) => {
    const nameOf = () => new URL(request.url!, 'http://mirror').pathname.slice(1);
    asked.push(nameOf());
    if (intercept?.(request, response)) return;
    const name = nameOf();
    const summed = files[name.replace(/\.sha1$/, '')];
    const body = files[name] ?? (summed && sha1(summed));
    response.writeHead(body ? 200 : 404).end(body);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address() as AddressInfo;
  const close = () => new Promise((done) => server.close(done).closeAllConnections());
  return { port, url: `http://127.0.0.1:${port}`, asked, close };
}

export const mirrorXml = (url: string, of = '*') =>
  `<mirrors><mirror><id>ours</id><mirrorOf>${of}</mirrorOf><url>${url}</url></mirror></mirrors>`;

/** The environment of a user whose folder is `home`, and who has Java and nothing else. */
export async function userIn(home: string, settings: string, javaHome?: string) {
  writeFiles(home, { '.m2/settings.xml': `<settings>${settings}</settings>` });
  const JAVA_HOME = javaHome ?? (await javaRuntime()).java.home;
  const folders = ['HOME', 'USERPROFILE', 'XDG_CACHE_HOME', 'LOCALAPPDATA', 'PATH'].map((name) => [
    name,
    home,
  ]);
  return { ...Object.fromEntries(folders), JAVA_HOME, NO_PROXY: '*' } as Record<string, string>;
}

/** Gives the user in `home` this machine's tools and JVM runtime, which take too long to make for each test. */
export async function shareCaches(home: string) {
  const { toolSources } = installationAt(projectRoot);
  for (const name of ['maven', 'bnd'] as const)
    await prepareTool(name, {
      toolSources,
      limits: configSchemas.deployer.parse({}).deployer.limits,
      signal: new AbortController().signal,
      onProgress() {},
    });
  // On macOS the cache does not follow the environment, and so is shared as it is.
  const cache = path.join(home, 'dm-studio', process.platform === 'win32' ? 'Cache' : '');
  mkdirSync(cache, { recursive: true });
  for (const name of ['jvm', 'tools', 'ext'] as const) {
    mkdirSync(cacheFolder(name), { recursive: true });
    symlinkSync(cacheFolder(name), path.join(cache, name), 'junction');
  }
}
