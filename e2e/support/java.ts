import { mkdirSync, readFileSync, rmSync } from 'node:fs';
import path from 'node:path';
import { fileNameOf, parseCoordinates, repositoryPathOf } from '../../server-core/maven/coordinates';
import { fetchArtifacts } from '../../server-core/maven/fetch';
import { classPathOf } from '../../server-core/regions/jvm/compile';
import { findJava } from '../../server-core/regions/jvm/find-java';
import { prepareRuntime } from '../../server-core/regions/jvm/runtime';
import { installationAt } from '../../server-core/support/installation';
import { cacheFolder } from '../../server-core/support/user-folders';
import { inFolder, makeTemporaryFolder, projectRoot, readFiles, writeFiles, type Files } from './files';
import { lacksProgram } from './machine';
import { run } from './registry';

const quietly = { signal: new AbortController().signal, onProgress: () => {} };

export const lacksJdk = () => lacksProgram('javac');

export async function javaRuntime() {
  const java = await findJava(quietly.signal);
  const { jvmHost } = installationAt(projectRoot);
  return { java, runtime: await prepareRuntime({ java, jvmHost, places: [cacheFolder('jvm')], ...quietly }) };
}

async function inTemporaryFolder<Result>(use: (folder: string) => Promise<Result>) {
  const folder = makeTemporaryFolder();
  return use(folder).finally(() => rmSync(folder, { recursive: true }));
}

/** Published files, by where a Maven repository keeps them. */
export function published(...artifacts: string[]) {
  return inTemporaryFolder(async (folder) => {
    const all = artifacts.map((text) => parseCoordinates(text)!);
    await fetchArtifacts(all, { folder, ...quietly });
    return Object.fromEntries(
      all.map((each) => [repositoryPathOf(each), readFileSync(path.join(folder, fileNameOf(each)))]),
    );
  });
}

const APIS = {
  javax: ['javax', 'tomcat9'],
  jakarta: ['jakarta', 'tomcat10'],
  'servlet-6.1': ['jakarta', 'tomcat11'],
} as const;

/** Compiles classes, given by full name and body, with the usual imports. Gives how to take a package's class files. */
export function compile(
  classes: Record<string, string>,
  libraries: Files = {},
  api: keyof typeof APIS = 'jakarta',
) {
  const [namespace, tomcat] = APIS[api];
  const imports = ['java.io', 'java.util', 'javax.management', 'org.osgi.framework', 'org.osgi.util.tracker']
    .concat(['servlet', 'servlet.annotation', 'servlet.http'].map((name) => `${namespace}.${name}`))
    .map((name) => `import ${name}.*;`);
  const sources = Object.entries(classes).map(([name, body]) => [
    `${name.replaceAll('.', '/')}.java`,
    `package ${name.replace(/\.\w+$/, '')}; ${imports.join(' ')}\n${body}`,
  ]);
  return inTemporaryFolder(async (folder) => {
    const { runtime } = await javaRuntime();
    const classPath = [
      ...(['host', 'osgi', tomcat] as const).flatMap((unit) => classPathOf(runtime, unit)),
      ...Object.keys(libraries),
    ];
    writeFiles(folder, { ...Object.fromEntries(sources), ...libraries });
    const output = path.join(folder, 'classes');
    mkdirSync(output);
    const options = [
      '-J-XX:TieredStopAtLevel=1',
      '--release',
      '17',
      '-encoding',
      'UTF-8',
      '-proc:none',
      '-g',
      '-d',
      output,
      '-cp',
      classPath.join(path.delimiter),
    ];
    run('javac', [...options, ...sources.map(([name]) => name!)], folder);
    const files = Object.entries(readFiles(output)).filter(([name]) => name.endsWith('.class'));
    return (...packages: string[]): Files =>
      Object.fromEntries(
        files.filter(([name]) => packages.includes(path.posix.dirname(name).replaceAll('/', '.'))),
      );
  });
}

export type Classes = Awaited<ReturnType<typeof compile>>;

export const activator = (start: string, stop = '') => `public class Activator implements BundleActivator {
  public void start(BundleContext context) throws Exception { ${start} }
  public void stop(BundleContext context) throws Exception { ${stop} }
}`;

/** A servlet that answers every request with the value of `expression`. `setUp` runs as it starts. */
export const servlet = (
  expression: string,
  setUp = '',
) => `@WebServlet(value = "/*", loadOnStartup = 1, asyncSupported = true)
public class Page extends HttpServlet {
  public void init() throws ServletException { try { ${setUp} } catch (Exception error) { throw new ServletException(error); } }
  protected void service(HttpServletRequest request, HttpServletResponse response) throws IOException, ServletException {
    response.setContentType("text/plain;charset=UTF-8");
    try { response.getWriter().print(answer(request, response)); } catch (Exception error) { throw new ServletException(error); }
  }
  Object answer(HttpServletRequest request, HttpServletResponse response) throws Exception {
    BundleContext context = (BundleContext) getServletContext().getAttribute("osgi-bundlecontext");
    return ${expression};
  }
}`;

export const warOf = (classes: Files, files: Files = {}): Files => ({
  ...inFolder('WEB-INF/classes', classes),
  ...files,
});

export const webXml = (content: string): Files => ({
  'WEB-INF/web.xml': `<web-app version="4.0">\n${content}\n</web-app>`,
});

export const withActivator = (name: string, imports = '') => ({
  'Bundle-Activator': `${name}.Activator`,
  'Import-Package': `org.osgi.framework,org.osgi.framework.wiring,org.osgi.util.tracker,${imports}`,
});
