import { isSameSource, locationOf, type Source, type Stage } from '../../api/application';
import { failure } from '../../api/failure';
import type { Artifact, LibraryArtifact } from '../../artifacts/artifact';
import type { ReadContext, Limits } from '../../artifacts/limits';
import { fetchDependencies } from '../../modules/install/npm-dependencies';
import type { ModuleSystem } from '../../modules/module-system';
import type { Jvm } from '../../regions/jvm/jvm';
import type { NodeRegions } from '../../regions/node/node-region';
import type { Repository } from '../../repository/repository';
import type { Logger } from '../../serviceability/log';
import type { Progress } from '../deployments';
import { fileNameOf, titleOf } from '../identity';
import type { Application } from '../running/application';
import { recordsOf, type Commit, type Committed, type Registry } from '../running/registry';
import type { ApplicationRecord } from '../storage/journal';
import type { Release, RevisionKeeper } from '../storage/revision-keeper';
import type { Revision, WorkArea } from '../storage/work-area';
import { ArtifactStager } from './artifact-stager';
import type { Candidate } from './conflicts';
import type { Launcher } from './launcher';

export interface PipelineDependencies {
  readonly workArea: WorkArea;
  readonly keeper: RevisionKeeper;
  readonly registry: Registry;
  readonly launcher: Launcher;
  readonly modules: ModuleSystem;
  readonly regions: NodeRegions;
  readonly jvm: Jvm;
  readonly repository: Repository;
  readonly limits: Limits;
}

export type Runnable = Exclude<Artifact, LibraryArtifact>;

/** What the artifact itself says of the record to be. */
export type Draft = Candidate & Pick<ApplicationRecord, 'revision'>;

export interface InstallOptions extends Pick<Commit, 'stamp'> {
  /** Take over a name and version that another source deployed. */
  readonly replace?: boolean;
  /** The change is given up if this is no longer an application's record by the time of the switch. */
  readonly basis?: ApplicationRecord;
  /** It is asked before the start and again at the switch, since what it replaces may change in between. */
  recordOf(draft: Draft, predecessor: ApplicationRecord | undefined): ApplicationRecord;
}

/**
 * The one way into service, whatever the door or the action. If a step throws, what was running still is, and `close`
 * leaves nothing behind.
 */
export class Pipeline {
  readonly stager: ArtifactStager;
  private readonly context: ReadContext;
  private readonly releases: Release[] = [];

  constructor(
    private readonly source: Source,
    private readonly log: Logger,
    readonly progress: Progress,
    readonly dependencies: PipelineDependencies,
  ) {
    this.context = { location: locationOf(source), limits: dependencies.limits, signal: progress.signal };
    this.stager = new ArtifactStager(fileNameOf(source), this.context, (stage) => this.enter(stage));
  }

  /** A new revision, or one that exists. It is kept until `close`, and after that only if something else holds it. */
  hold(id?: string): Revision {
    const { workArea, keeper } = this.dependencies;
    const revision = id === undefined ? workArea.newRevision() : workArea.revision(id);
    this.releases.push(keeper.hold(revision.id));
    return revision;
  }

  async close(): Promise<void> {
    for (const release of this.releases.splice(0)) await release();
  }

  /** Resolves a new revision, starts it beside what it replaces, and switches to it. */
  async install(artifact: Runnable, revision: Revision, options: InstallOptions): Promise<Committed> {
    const { source } = this;
    const { registry } = this.dependencies;
    const { name, version, type, contextPath } = artifact;
    const modules = 'isModular' in artifact ? artifact.modules : undefined;
    const draft = { name, version, type, contextPath, source, modules, revision: revision.id };
    const decide: Commit['decide'] = () => {
      if (options.basis) registry.holderOf(options.basis);
      const replaced = registry.replacedBy(draft, options.replace ?? false);
      const records = recordsOf(replaced);
      const predecessor = records.find((record) => isSameSource(record.source, source)) ?? records[0];
      return { record: options.recordOf(draft, predecessor), replaced };
    };
    // Deciding now spares an install and a start that could not succeed.
    await this.resolve(artifact, revision, decide().replaced);
    return this.launch(decide, options.stamp);
  }

  /** Starts a revision that `basis` already has, as `record` describes it, and switches to it. */
  relaunch(basis: ApplicationRecord, record: ApplicationRecord): Promise<Committed> {
    const { registry } = this.dependencies;
    this.hold(record.revision);
    return this.launch(() => {
      const holder = registry.holderOf(basis);
      const rival = registry.replacedBy(record, true).find((each) => each !== holder);
      if (!rival) return { record, replaced: [holder] };
      throw failure(
        'SPDE3073E',
        { application: basis.name },
        { reason: `It would replace ${titleOf(rival.record)}.` },
      );
    });
  }

  enter(stage: Stage): void {
    this.progress.signal.throwIfAborted();
    this.progress.update({ stage, activity: undefined });
    this.log.trace('debug', `'${this.context.location}' enters the stage ${stage}.`);
  }

  private async resolve(
    artifact: Runnable,
    revision: Revision,
    replaced: readonly Application[],
  ): Promise<void> {
    const { context, log } = this;
    const { modules, repository, regions, jvm } = this.dependencies;
    const { location, signal } = context;
    this.enter('resolve');
    const request = {
      location,
      signal,
      onProgress: (activity: string) => this.progress.update({ activity }),
    };
    if ('isModular' in artifact) {
      // What came with it waits for it, since it may be wired to it.
      if (artifact.modules.some(({ isJava }) => isJava))
        await jvm.openFramework(request).finally(modules.pendingArtifacts.expect());
      await modules.provide(revision, { artifact, location, replaces: revisionsIn(replaced), log, signal });
    } else if (artifact.type === 'node') {
      const { workDirectory } = revision;
      await fetchDependencies(
        artifact.root,
        artifact.name,
        { repository, regions, workDirectory, context },
        log,
      );
    } else if (artifact.isJava) {
      await jvm.open(request);
    }
  }

  private async launch(decide: Commit['decide'], stamp?: string): Promise<Committed> {
    const { registry, launcher } = this.dependencies;
    const { signal } = this.context;
    this.enter('start');
    const { record, replaced } = decide();
    this.progress.update({
      takesSettings: record.type === 'node' || record.modules?.some(({ isJava }) => !isJava),
    });
    const requireAllModules = replaced.some(({ allModulesRun }) => allModulesRun);
    const instance = record.isStopped
      ? undefined
      : await launcher.start(record, { replaces: revisionsIn(replaced), requireAllModules, signal });
    try {
      this.enter('switch');
      const decideUnlessCancelled: Commit['decide'] = () => {
        signal.throwIfAborted();
        return decide();
      };
      return await registry.commit({ decide: decideUnlessCancelled, instance, stamp });
    } catch (error) {
      await instance?.stop();
      throw error;
    }
  }
}

function revisionsIn(applications: readonly Application[]): string[] {
  return applications.map(({ record }) => record.revision);
}
