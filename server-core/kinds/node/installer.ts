import { Failure, failure } from '../../api/failure';
import type { Command } from '../../artifacts/node/start-script';
import { installPackages } from '../../regions/node/packages/install';
import { obtainPackageManager } from '../../regions/node/packages/obtain';
import { detectPackageManager, NPM, type PackageManager } from '../../regions/node/packages/package-manager';
import type { Toolchain } from '../../regions/node/toolchain';
import type { Repository } from '../../repository/repository';
import type { PrepareContext } from '../kind';
import { findMissingPackages, findMissingTools, installNeedsTools, startNeedsTools } from './dependencies';
import type { NodeProject } from './project';

const MOST_NAMED = 10;

/** Installs what a project's work copy lacks, with the project's own package manager. */
export class Installer {
  /** Absent until an install or a build has needed a package manager. */
  manager?: PackageManager;

  constructor(
    private readonly project: NodeProject,
    private readonly toolchain: Toolchain,
    private readonly context: PrepareContext,
    private readonly repository: Repository,
  ) {}

  /** Installs all that a build may need, and gives the manager that is to run it. */
  async installForBuild(): Promise<PackageManager> {
    await this.install([...(await this.findMissing()), ...(await findMissingTools(this.project))], true);
    return this.obtainManager();
  }

  /** Includes the development tools only if something shows that they are needed, and does without if it must. */
  async installForStart(commands: readonly Command[]): Promise<void> {
    const { project, context } = this;
    const missing = await this.findMissing();
    const tools = await findMissingTools(project);
    const needsTools =
      tools.length > 0 &&
      ((await startNeedsTools(project, commands, tools)) ||
        (missing.length > 0 && (await installNeedsTools(project, tools))));
    // An install without the tools would remove those that are there.
    const hasTools = tools.length === 0 && Object.keys(project.app.manifest.devDependencies).length > 0;
    if (!needsTools) return this.install(missing, hasTools);
    try {
      await this.install([...missing, ...tools], true);
    } catch (error) {
      if (!(error instanceof Failure) || context.signal.aborted) throw error;
      await this.installWithoutTools();
      context.log.write(
        'SPDE3180W',
        { application: project.artifact.name },
        { detail: error.problem.detail },
      );
    }
  }

  async installWithoutTools(): Promise<void> {
    await this.install(await this.findMissing(), false);
  }

  private findMissing(): Promise<string[]> {
    return findMissingPackages(this.project, this.context, this.repository);
  }

  private async install(missing: readonly string[], includesDev: boolean): Promise<void> {
    if (missing.length === 0) return;
    const { project, toolchain, context } = this;
    const { artifact, app, top, workspace, siblings } = project;
    const { log, settings, onProgress, onOutput } = context;
    const application = artifact.name;
    const orphan = Object.entries(app.manifest.dependencies).find(([, range]) =>
      range.startsWith('workspace:'),
    );
    if (orphan && !workspace) {
      const reason = `It takes '${orphan[0]}' from a workspace that did not come with it.`;
      const remedy = 'Deploy its folder from within that workspace.';
      throw failure('SPDE3034E', { application }, { reason, remedy });
    }
    const manager = await this.obtainManager(true);
    log.write('SPDE3033I', { application, tool: manager.name, packages: briefListOf([...new Set(missing)]) });
    onProgress(`Installing its packages with ${manager.name}`);
    const blocked = await installPackages({
      application,
      root: top.folder,
      manager,
      toolchain,
      includesDev,
      isPublished: artifact.isPublished,
      members: workspace?.members.map(({ folder, manifest: { name, version } }) => ({
        folder,
        name,
        version,
      })),
      needed: top.folder === app.folder ? [] : [app, ...siblings].map(({ folder }) => folder),
      allowsScripts: settings.allowsScripts,
      onOutput,
    });
    if (blocked) log.report(blocked);
  }

  /** npm can stand in for another manager, except in a workspace whose members only pnpm's own file lists. */
  private async obtainManager(isToInstall = false): Promise<PackageManager> {
    if (this.manager) return this.manager;
    const { project, toolchain, context } = this;
    const { top, workspace, artifact } = project;
    const wanted = await detectPackageManager(top.folder, top.manifest.packageManager);
    const fault = await obtainPackageManager(wanted, toolchain, {
      cwd: top.folder,
      onOutput: context.onOutput,
    });
    if (fault === undefined) return (this.manager = wanted);
    const inserts = { application: artifact.name, tool: wanted.name };
    if (isToInstall && workspace && top.manifest.workspaces.length === 0)
      throw failure('SPDE3034E', inserts, {
        reason: `It needs ${wanted.name}, which could not be fetched.`,
        detail: fault,
      });
    if (isToInstall) context.log.write('SPDE3179W', inserts, { detail: fault });
    return (this.manager = NPM);
  }
}

function briefListOf(names: readonly string[]): string {
  const more = names.length - MOST_NAMED;
  return names.slice(0, MOST_NAMED).join(', ') + (more > 0 ? ` and ${more} more` : '');
}
