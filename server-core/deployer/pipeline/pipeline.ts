import { isSameSource, locationOf, type Source, type Stage } from '../../api/application';
import { failure } from '../../api/failure';
import type { Limits, ReadContext } from '../../artifacts/limits';
import type { Copied, Original } from '../../artifacts/private-copy';
import type { ApplicationKind, Described, RepositoryKind } from '../../kinds/kind';
import type { Preparer } from '../../kinds/preparer';
import type { KindRegistry } from '../../kinds/registry';
import type { Logger } from '../../serviceability/log';
import { DisposableStore } from '../../support/disposable-store';
import type { Candidate } from '../conflicts';
import type { Progress } from '../deployments';
import { fileNameOf, titleOf } from '../identity';
import type { PinnedVersions, RevisionGraph } from '../revision-graph';
import type { Application } from '../running/application';
import type { Launcher } from '../running/launcher';
import { recordsOf, type Commit, type Committed, type Registry } from '../running/registry';
import type { ApplicationRecord } from '../storage/journal';
import type { RevisionKeeper } from '../storage/revision-keeper';
import type { Revision, WorkArea } from '../storage/work-area';
import { ArtifactStager, workCopyIn } from './artifact-stager';

export interface PipelineDependencies {
  readonly kinds: KindRegistry;
  readonly preparer: Preparer;
  readonly graph: RevisionGraph;
  readonly workArea: WorkArea;
  readonly keeper: RevisionKeeper;
  readonly registry: Registry;
  readonly launcher: Launcher;
  readonly limits: Limits;
}

/** The part of a new revision's record that comes from the artifact and its kind. */
export type Draft = Candidate & Pick<ApplicationRecord, 'revision' | 'memberSource' | 'launch'>;

export interface InstallOptions extends Pick<Commit, 'stamp'> {
  /** Take over a name and version that another source deployed. */
  readonly replace?: boolean;
  /** The change is given up if this is no longer an application's record by the time of the switch. */
  readonly basis?: ApplicationRecord;
  /** Called before the start and again at the switch, since the predecessor may change in between. */
  recordOf(draft: Draft, predecessor: ApplicationRecord | undefined): ApplicationRecord;
}

/**
 * The one way into service, whatever the client or the action. If a step throws, the old revision still runs, and
 * `close` leaves nothing behind.
 */
export class Pipeline {
  private readonly context: ReadContext;
  private readonly stager: ArtifactStager;
  private readonly heldRevisions: DisposableStore;

  constructor(
    private readonly source: Source,
    private readonly log: Logger,
    private readonly progress: Progress,
    private readonly dependencies: PipelineDependencies,
  ) {
    const { kinds, limits } = dependencies;
    this.context = { location: locationOf(source), limits, signal: progress.signal };
    this.stager = new ArtifactStager(kinds, this.context, (stage) => this.enter(stage));
    this.heldRevisions = new DisposableStore(log.reportError);
  }

  /** A new revision, or one that exists. It is kept until `close`, and after that only if something else holds it. */
  hold(id?: string): Revision {
    const { workArea, keeper } = this.dependencies;
    const revision = id === undefined ? workArea.newRevision() : workArea.revision(id);
    this.heldRevisions.add(keeper.hold(revision.id));
    return revision;
  }

  close(): Promise<void> {
    return this.heldRevisions.dispose();
  }

  copy(original: Original, revision: Revision): Promise<Copied> {
    return this.stager.copy(original, revision);
  }

  workCopyIn(revision: Revision): string {
    return workCopyIn(revision, fileNameOf(this.source), this.dependencies.kinds);
  }

  describe(revision: Revision, pinned?: PinnedVersions): Promise<Described> {
    return this.stager.describe(revision, this.dependencies.graph.memberFinder(pinned));
  }

  /** Other deployments put off resolving until `reading` has settled, since the artifact may be their provider. */
  whileOthersWait<Result>(reading: Promise<Result>): Promise<Result> {
    return reading.finally(this.dependencies.graph.expectArtifact());
  }

  store(described: Described<RepositoryKind>): Promise<void> {
    this.enter('switch');
    return this.dependencies.preparer.store(described, this.log);
  }

  /** Prepares a new revision, starts it beside the revisions that it replaces, and switches to it. */
  async install(
    described: Described<ApplicationKind>,
    revision: Revision,
    options: InstallOptions,
  ): Promise<Committed> {
    const { source, log, progress } = this;
    const { registry, preparer } = this.dependencies;
    const { name, version, type, naming, contextPath, modules, memberSource } = described.artifact;
    const candidate = { name, version, type, naming, contextPath, modules, source };
    const findReplaced = (): Application[] => {
      if (options.basis) registry.holderOf(options.basis);
      return registry.replacedBy(candidate, options.replace ?? false);
    };
    // A conflict that is found now spares an install and a start that could not succeed.
    const replaces = revisionsIn(findReplaced());
    this.enter('resolve');
    const onProgress = (activity: string): void => progress.update({ activity });
    const launch = await preparer.prepare(described, {
      ...this.context,
      revision,
      replaces,
      log,
      onProgress,
    });

    const draft = { ...candidate, memberSource, launch, revision: revision.id };
    return this.startAndSwitch(() => {
      const replaced = findReplaced();
      const records = recordsOf(replaced);
      const predecessor = records.find((record) => isSameSource(record.source, source)) ?? records[0];
      return { record: options.recordOf(draft, predecessor), replaced };
    }, options.stamp);
  }

  /** Starts a revision that `basis` already has, as `record` describes it, and switches to it. */
  relaunch(basis: ApplicationRecord, record: ApplicationRecord): Promise<Committed> {
    const { registry } = this.dependencies;
    this.hold(record.revision);
    return this.startAndSwitch(() => {
      const holder = registry.holderOf(basis);
      const other = registry.replacedBy(record, true).find((each) => each !== holder);
      if (!other) return { record, replaced: [holder] };
      throw failure(
        'SPDE3073E',
        { application: basis.name },
        { reason: `It would replace ${titleOf(other.record)}.` },
      );
    });
  }

  private enter(stage: Stage): void {
    this.progress.signal.throwIfAborted();
    this.progress.update({ stage, activity: undefined });
    this.log.trace('debug', `'${this.context.location}' enters the stage ${stage}.`);
  }

  private async startAndSwitch(decide: Commit['decide'], stamp?: string): Promise<Committed> {
    const { registry, launcher } = this.dependencies;
    const { signal } = this.context;
    this.enter('start');
    const { record, replaced } = decide();
    this.progress.update({ takesSettings: launcher.capabilitiesOf(record).takesSettings });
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

export function revisionsIn(applications: readonly Application[]): string[] {
  return applications.map(({ record }) => record.revision);
}
