/** Decides how a project runs, from what it says itself and from what its build has made. */
import { existsSync } from 'node:fs';
import path from 'node:path';
import { quote } from 'shell-quote';
import { INDEX, readFrontPage } from '../../artifacts/front-page';
import { findDefaultScripts, findEntryPoint, findOwnProgram } from '../../artifacts/node/entry-points';
import { frameworkOf, isDevelopmentServer, type ServerOutput } from '../../artifacts/node/frameworks';
import type { Package } from '../../artifacts/node/package-json';
import { findServerCommand } from '../../artifacts/node/start-plan';
import { NPM_START, type Command } from '../../artifacts/node/start-script';
import type { Toolchain } from '../../regions/node/toolchain';
import { isFile, portablePath } from '../../support/files';
import { isFrontEnd } from './front-ends';
import { findFiles, findSiteOutput } from './outputs';
import { readEcosystem, readProcfile, type DeclaredStart } from './process-files';
import type { NodeProject } from './project';

export type Launch = { readonly site: string } | DeclaredStart;

/** How the project says that it starts in production. */
export async function findDeclaredStart(
  { app, artifact }: NodeProject,
  toolchain: Toolchain,
): Promise<DeclaredStart | undefined> {
  const { folder, manifest } = app;
  const server = await findServerCommand(NPM_START, app);
  const program =
    artifact.isPublished && server && lacksSources(server, folder) && (await findOwnProgram(app));
  if (program) return { command: quote(['node', portablePath(folder, program)]) };
  // pm2 would leave a daemon behind, and the server does its job.
  const forPm2 = server?.program?.startsWith('pm2')
    ? await readEcosystem(folder, toolchain, server.args)
    : undefined;
  if (server && !isDevelopmentServer(server)) return forPm2 ?? { command: NPM_START };
  if (manifest.scripts['start:prod']) return { command: 'npm run start:prod' };
  return (await readProcfile(folder, artifact.contextPath !== undefined)) ?? readEcosystem(folder, toolchain);
}

/** `undefined` leaves the start to `scripts.start`, `main` and their like. */
export async function findLaunch(
  { app }: NodeProject,
  declared: DeclaredStart | undefined,
  builtSinceMs?: number,
): Promise<Launch | undefined> {
  const { servers = [], preview, exportMarker } = frameworkOf(app.manifest) ?? {};
  const findSite = async (): Promise<Launch | undefined> => {
    const site = await findSiteOutput(app, builtSinceMs);
    return site === undefined ? undefined : { site };
  };
  const isExported = exportMarker !== undefined && (await isFile(path.join(app.folder, exportMarker)));
  const known = (isExported ? await findSite() : undefined) ?? declared;
  if (known) return known;
  if (await isFrontEnd(app)) return (await findSite()) ?? findPlainSite(app);
  // A package with nothing else to start, such as one of webpack's, may still have built some pages.
  if (servers.length === 0) return (await findDefaultScripts(app)).length === 0 ? findSite() : undefined;
  return (await findServer(app, servers)) ?? (await findSite()) ?? findServer(app, preview ? [preview] : []);
}

/** False if something that a build makes is missing. */
export async function isComplete(launch: Launch | undefined, { app }: NodeProject): Promise<boolean> {
  const servers = frameworkOf(app.manifest)?.servers ?? [];
  if (!launch) return !(await isFrontEnd(app)) && (await findDefaultScripts(app)).length > 0;
  if ('site' in launch) return (await readFrontPage(launch.site)).fault === undefined;
  const server = await findServerCommand(launch.command, app);
  if (server?.program === 'node') return (await findEntryPoint(server, app, '')) !== undefined;
  return servers.length === 0 || (await findServer(app, servers)) !== undefined;
}

/** A published package's start script is often for those who work on its sources, which it leaves out. */
function lacksSources({ args }: Command, folder: string): boolean {
  return args.some((arg) => /^(\.\/)?src\b/.test(arg)) && !existsSync(path.join(folder, 'src'));
}

async function findServer(
  { folder }: Package,
  outputs: readonly ServerOutput[],
): Promise<DeclaredStart | undefined> {
  for (const { file, command } of outputs) {
    const [found] = await findFiles(folder, [file]);
    if (found) return { command: command ?? quote(['node', portablePath(folder, found)]) };
  }
  return undefined;
}

/** A site whose build only adds to its files, such as a stylesheet, is served from its top. */
async function findPlainSite({ folder, manifest }: Package): Promise<Launch | undefined> {
  const isPlain =
    !frameworkOf(manifest) &&
    (await isFile(path.join(folder, INDEX))) &&
    !(await readFrontPage(folder)).needsBundler;
  return isPlain ? { site: folder } : undefined;
}
