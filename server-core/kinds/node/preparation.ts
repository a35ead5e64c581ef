import { Failure, withRemark } from '../../api/failure';
import { readNodeRequirements, type NodeRequirement } from '../../artifacts/node/node-version';
import { buildStepsOf, planStart, type StartPlan } from '../../artifacts/node/start-plan';
import { NPM_START } from '../../artifacts/node/start-script';
import { Toolchain } from '../../regions/node/toolchain';
import type { LaunchSpec } from '../../runtimes/runtime';
import type { KindServices, PrepareContext } from '../kind';
import { planBuilds, type PackageBuild } from './build-plan';
import { Installer } from './installer';
import { findDeclaredStart, findLaunch, isComplete, type Launch } from './launch';
import { launchSpecOf } from './launch-spec';
import type { DeclaredStart } from './process-files';
import type { NodeProject } from './project';
import { backUpOutputs, runBuild } from './run-build';

/** Does in a work copy what `install` and `build` do in a terminal, and says how the result runs. */
export class Preparation {
  private readonly installer: Installer;
  private declared?: DeclaredStart;
  /** Set once a build has succeeded. */
  private builtSinceMs?: number;

  private constructor(
    private readonly project: NodeProject,
    private readonly nodeVersions: readonly NodeRequirement[],
    private readonly toolchain: Toolchain,
    private readonly context: PrepareContext,
    { repository }: KindServices,
  ) {
    this.installer = new Installer(project, toolchain, context, repository);
  }

  static async open(
    project: NodeProject,
    context: PrepareContext,
    services: KindServices,
  ): Promise<Preparation> {
    const { app, top, artifact } = project;
    const { settings, signal, log } = context;
    const requirements = await readNodeRequirements(top.folder === app.folder ? [app] : [app, top]);
    const toolchain = await Toolchain.open(services.regions, { requirements, env: settings.env, signal });
    const { unmet, node } = toolchain;
    if (unmet)
      log.write('SPDE3178W', {
        application: artifact.name,
        wanted: unmet.range,
        file: unmet.file,
        version: node.version,
      });
    return new Preparation(project, requirements, toolchain, context, services);
  }

  async run(): Promise<LaunchSpec> {
    const { project, toolchain, context, nodeVersions } = this;
    try {
      this.declared = await findDeclaredStart(project, toolchain);
      const buildSteps = buildStepsOf(await this.planStart(this.declared));
      const builds = await planBuilds(project, buildSteps, context);
      const due = await this.chooseDue(builds);
      await (due.length > 0 ? this.buildOrFallBack(due) : this.installForStart());
      // An ecosystem file may need a package in order to load.
      this.declared ??= await findDeclaredStart(project, toolchain);
      return await launchSpecOf(project, await this.findLaunch(), context, {
        isBuilt: builds.length > 0 || undefined,
        buildSteps: buildSteps.length > 0 ? buildSteps.map(({ text }) => text) : undefined,
        nodeVersions: nodeVersions.length > 0 ? [...nodeVersions] : undefined,
        packageManager: this.installer.manager?.fetched,
      });
    } catch (error) {
      throw error instanceof Failure
        ? new Failure(withRemark(error.problem, toolchain.versionRemark))
        : error;
    }
  }

  private async chooseDue(builds: readonly PackageBuild[]): Promise<readonly PackageBuild[]> {
    const { project, context } = this;
    const inserts = { application: project.artifact.name };
    if (builds.length === 0) return [];
    if (context.settings.skipsBuild) {
      if (builds.some(({ state }) => state === 'stale')) context.log.write('SPDE3172W', inserts);
      return [];
    }
    const lacksOutput = !(await this.canRun());
    const first = builds.findIndex(
      ({ state, folder }) => state !== 'current' || (lacksOutput && folder === project.app.folder),
    );
    if (first < 0) context.log.write('SPDE3174I', inserts);
    return first < 0 ? [] : builds.slice(first);
  }

  /** After a save the old revision is better than the old output, so only a plain deployment falls back on that. */
  private async buildOrFallBack(builds: readonly PackageBuild[]): Promise<void> {
    const { project, toolchain, context, installer } = this;
    const application = project.artifact.name;
    const backup =
      !context.isSave && (await this.canRun()) ? await backUpOutputs(builds, context) : undefined;
    try {
      const { name: manager } = await installer.installForBuild();
      context.beginBuild();
      const startedAt = Date.now();
      for (const build of builds) await runBuild(build, { application, manager, toolchain, context });
      this.builtSinceMs = startedAt;
    } catch (error) {
      if (!backup || !(error instanceof Failure) || context.signal.aborted) throw error;
      await backup.restore();
      if (await this.runsCode()) await installer.installWithoutTools();
      const { reason, detail } = error.problem;
      context.log.write('SPDE3171W', { application }, { reason, detail });
    } finally {
      await backup?.discard();
    }
  }

  private async installForStart(): Promise<void> {
    const launch = await this.findLaunch();
    if (launch && 'site' in launch) return;
    const plan = await this.planStart(launch);
    const built = buildStepsOf(plan);
    await this.installer.installForStart([
      ...plan.steps.filter((step) => !built.includes(step)),
      ...plan.servers,
    ]);
  }

  private planStart(start: DeclaredStart | undefined): Promise<StartPlan> {
    const { project, context, toolchain } = this;
    return planStart(context.settings.start ?? start?.command ?? NPM_START, project.app, toolchain.env);
  }

  /** With a command in its settings the app is no site, but its spec keeps what it would start with by itself. */
  private async findLaunch(): Promise<Launch | undefined> {
    const launch = await findLaunch(this.project, this.declared, this.builtSinceMs);
    return this.context.settings.start && launch && 'site' in launch ? undefined : launch;
  }

  private async canRun(): Promise<boolean> {
    const { start } = this.context.settings;
    return isComplete(start ? { command: start } : await this.findLaunch(), this.project);
  }

  private async runsCode(): Promise<boolean> {
    return !('site' in ((await this.findLaunch()) ?? {}));
  }
}
