/** Tells a package that ends up as files for a browser from one that runs on the server. */
import path from 'node:path';
import type { Contents } from '../../artifacts/contents/contents';
import { INDEX } from '../../artifacts/front-page';
import type { ReadContext } from '../../artifacts/limits';
import { findDefaultScripts, hasDefaultScript } from '../../artifacts/node/entry-points';
import { frameworkOf, isDevelopmentServer } from '../../artifacts/node/frameworks';
import { parsePackageJson, type NodePackage, type Package } from '../../artifacts/node/package-json';
import { findServerCommand } from '../../artifacts/node/start-plan';
import { NPM_START, type Command } from '../../artifacts/node/start-script';
import { isFile } from '../../support/files';
import { readText } from '../../support/text';

const SERVER_CODE =
  /\.listen\s*\(|createServer|['"](express|fastify|koa|node:\w+)['"]|require\(['"]\.+\/(server|app)/;

/** Plenty of sites carry a package.json for their tooling, with nothing to start. */
export async function isSiteWithTooling(contents: Contents, manifest: NodePackage): Promise<boolean> {
  return (
    (await contents.has(INDEX)) && !manifest.scripts.start && !(await hasDefaultScript(contents, manifest))
  );
}

/** True for a site with tooling that has nothing to build either. */
export async function isPlainSite(contents: Contents, { limits }: ReadContext): Promise<boolean> {
  if (!(await contents.has(INDEX))) return false;
  // A package.json that can't be read counts as an app's, so that `describe` says what is wrong with it.
  const manifest = await contents
    .read('package.json', limits.descriptorBytes)
    .then((bytes) => bytes && parsePackageJson(bytes))
    .catch(() => undefined);
  if (!manifest || manifest.scripts.build || frameworkOf(manifest)) return false;
  return isSiteWithTooling(contents, manifest);
}

/** True if all that the package has to offer is its pages. */
export async function isFrontEnd(app: Package): Promise<boolean> {
  const { scripts } = app.manifest;
  const framework = frameworkOf(app.manifest);
  if (framework?.servers || scripts['start:prod']) return false;
  if (!framework && !scripts.build && !(await isFile(path.join(app.folder, INDEX)))) return false;
  const hasPages = scripts.start
    ? (await findDevelopmentServer(app)) !== undefined
    : framework !== undefined || (await isFile(path.join(app.folder, INDEX)));
  return hasPages && !(await hasServerScript(app, framework !== undefined || scripts.build !== undefined));
}

/** The command of `scripts.start`, if that is a server meant for development. */
export async function findDevelopmentServer(app: Package): Promise<Command | undefined> {
  const server = await findServerCommand(NPM_START, app);
  return server && isDevelopmentServer(server) ? server : undefined;
}

/** In a project that is built, `main` and index.js are as often the browser's entry as a server's. */
async function hasServerScript(app: Package, mayBeForBrowser: boolean): Promise<boolean> {
  for (const script of await findDefaultScripts({ ...app, lookup: [app.folder] }))
    if (!mayBeForBrowser || SERVER_CODE.test(await readText(script).catch(() => ''))) return true;
  return false;
}
