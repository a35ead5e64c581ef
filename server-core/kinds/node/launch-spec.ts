/** Turns the way that a project runs into its launch spec, and says where that differs from a terminal. */
import path from 'node:path';
import { failure } from '../../api/failure';
import { readFrontPage } from '../../artifacts/front-page';
import { frameworkOf } from '../../artifacts/node/frameworks';
import { findInstalledPackage } from '../../artifacts/node/installed-package';
import { occursInSources } from '../../artifacts/node/source-search';
import { NPM_START } from '../../artifacts/node/start-script';
import type { NodeSpec } from '../../runtimes/node/node-spec';
import type { LaunchSpec } from '../../runtimes/runtime';
import { firstDotFolderOf, removeTree } from '../../support/files';
import { relativeRoot } from '../artifact-files';
import type { PrepareContext } from '../kind';
import { staticSpecOf } from '../site/static-spec';
import { findDevelopmentServer, isFrontEnd } from './front-ends';
import type { Launch } from './launch';
import { findSiteOutput } from './outputs';
import type { NodeProject } from './project';

type Prepared = Pick<NodeSpec, 'isBuilt' | 'buildSteps' | 'nodeVersions' | 'packageManager'>;

export async function launchSpecOf(
  project: NodeProject,
  launch: Launch | undefined,
  context: PrepareContext,
  prepared: Prepared,
): Promise<LaunchSpec> {
  const { app, artifact } = project;
  const { log, settings, revision } = context;
  const application = artifact.name;
  if (launch && 'site' in launch) {
    const server = await findDevelopmentServer(app);
    if (server) log.write('SPDE3184W', { application, command: server.text });
    // Built pages need no packages, which only the next save would use again.
    if (launch.site !== app.folder && !context.isWatched)
      for (const folder of app.lookup) await removeTree(path.join(folder, 'node_modules'));
    return staticSpecOf(launch.site, artifact, context, prepared.isBuilt);
  }
  if (!settings.start) {
    if (!launch && !app.manifest.scripts.start && (await isFrontEnd(app)))
      throw failure('SPDE3173E', { application });
    if (launch && launch.command !== NPM_START)
      log.write('SPDE3185I', { application, command: launch.command });
    for (const step of launch?.others ?? [])
      log.write('SPDE3175W', { application, step }, { reason: 'An application has one process.' });
  }
  await warnOfDotFolder(project, context);
  return {
    runtime: 'node',
    root: relativeRoot(app.folder, revision),
    servesHttp: artifact.contextPath !== undefined,
    start: launch?.command ?? NPM_START,
    env: launch?.env,
    prefersHost: (await prefersHost(project)) || undefined,
    ...prepared,
  } satisfies NodeSpec;
}

/** A framework's pages, and a built front end that the app serves itself, link to the root of their host. */
async function prefersHost({ app, artifact }: NodeProject): Promise<boolean> {
  const framework = frameworkOf(app.manifest);
  if (artifact.contextPath === '/' || artifact.contextPath === undefined) return false;
  if (framework) return !framework.hasNoPages;
  const site = app.manifest.scripts.build && (await findSiteOutput(app));
  return site ? (await readFrontPage(site)).usesRoot : false;
}

async function warnOfDotFolder({ app, artifact }: NodeProject, { log }: PrepareContext): Promise<void> {
  const folder = firstDotFolderOf(path.dirname(app.folder));
  const express = folder && (await findInstalledPackage(app.lookup, 'express'));
  if (
    express &&
    parseInt(express.version) >= 5 &&
    (await occursInSources(app.folder, /\.(sendFile|download)\(/))
  )
    log.write('SPDE3186W', { application: artifact.name, folder });
}
