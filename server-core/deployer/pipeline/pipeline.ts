import path from 'node:path';
import { isSameSource, locationOf, type Source } from '../../api/application';
import type { Stage } from '../../api/deployment';
import { Failure, failure, reasonOf } from '../../api/failure';
import { severityOf } from '../../api/log-codes/catalogue';
import type { Message } from '../../api/message';
import type { RunSettings } from '../../api/run-settings';
import type { Limits, ReadContext } from '../../artifacts/limits';
import type { Copied, Original } from '../../artifacts/private-copy';
import type { ApplicationKind, Described, MissingBundlePolicy, RepositoryKind } from '../../kinds/kind';
import type { Preparer } from '../../kinds/preparer';
import type { KindRegistry } from '../../kinds/registry';
import type { Logger } from '../../serviceability/log';
import { DisposableStore } from '../../support/disposable-store';
import { removeTree } from '../../support/files';
import type { Candidate } from '../conflicts';
import type { DataFolders } from '../data/data-folders';
import type { FileChange } from '../data/file-changes';
import { TOP } from '../data/file-list';
import type { RevisionFileStore } from '../data/revision-file-store';
import type { Progress } from '../deployments';
import { fileNameOf, titleOf } from '../identity';
import type { PinnedVersions, RevisionGraph } from '../revision-graph';
import type { Application } from '../running/application';
import { recordsOf, revisionsIn, type Registry } from '../running/registry';
import type { ApplicationRecord } from '../storage/journal';
import type { RevisionKeeper } from '../storage/revision-keeper';
import type { Revision, WorkArea } from '../storage/work-area';
import { ArtifactStager, removeBuildFolders, workCopyIn, type Build } from './artifact-stager';
import { showBuildOutput } from './build-output';
import { withFreeName } from './free-name';
import type { TakenOver, TakeoverRequest } from './takeover';

export interface PipelineDependencies {
  readonly kinds: KindRegistry;
  readonly preparer: Preparer;
  readonly graph: RevisionGraph;
  readonly workArea: WorkArea;
  readonly keeper: RevisionKeeper;
  readonly registry: Registry;
  readonly files: RevisionFileStore;
  readonly dataFolders: DataFolders;
  readonly takeOver: (request: TakeoverRequest) => Promise<TakenOver>;
  readonly limits: Limits;
}

/** The part of a new revision's record that comes from the artifact and its kind. */
export type Draft = Candidate &
  Pick<ApplicationRecord, 'revision' | 'memberSource' | 'launch' | 'dataFolder' | 'builtFileName'>;

export interface InstallOptions extends Pick<TakeoverRequest, 'stamp' | 'purpose' | 'isFresh'> {
  /** Take over a name and version that another source deployed. */
  readonly replace?: boolean;
  /** The settings that the revision is to have. */
  readonly settings: RunSettings;
  readonly isWatched?: boolean;
  readonly isSave?: boolean;
  readonly ifMissing?: MissingBundlePolicy;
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
  /** The warnings that go to this log are also shown with the application. */
  readonly log: Logger;
  private readonly warnings: Message[] = [];
  /** The application's changes to the shipped files that `copyCurrent` has copied. */
  private inherited: readonly FileChange[] = [];
  private builtFileName?: string;
  private letOthersResolve?: () => void;
  private stage: Stage = 'copy';
  private showOutput?: (line: string) => void;
  private readonly context: ReadContext;
  private readonly stager: ArtifactStager;
  private readonly heldRevisions: DisposableStore;

  constructor(
    private readonly source: Source,
    log: Logger,
    private readonly progress: Progress,
    private readonly dependencies: PipelineDependencies,
  ) {
    const { kinds, limits } = dependencies;
    this.log = log.observedBy(this.noteMessage);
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

  /** Gives a failure the warnings that came before it, which would otherwise be seen only in the log. */
  withWarnings(problem: Message): Message {
    return this.warnings.length > 0 ? { ...problem, warnings: [...this.warnings] } : problem;
  }

  close(): Promise<void> {
    return this.heldRevisions.dispose();
  }

  /** A project is built, as `settings` say. */
  copy(original: Original, revision: Revision, settings: RunSettings): Promise<Copied> {
    const { log } = this;
    const build: Build = async (kind, folder, place) => {
      // A build takes too long for others to wait for it.
      this.letOthersResolve?.();
      const context = { ...this.context, ...place, settings, log, workDirectory: revision.workDirectory };
      const { onOutput } = this;
      const output = await this.dependencies.preparer.build(kind, folder, { ...context, onOutput });
      this.builtFileName = output.fileName;
      return output;
    };
    return this.stager.copy(original, revision, { build });
  }

  /** Copies the artifact that `basis` runs. The files that the application has made are left to the carry-over. */
  async copyCurrent(basis: ApplicationRecord, into: Revision): Promise<void> {
    const { kinds, files } = this.dependencies;
    const fileName =
      (this.builtFileName = basis.builtFileName) ?? basis.innerFileName ?? fileNameOf(this.source);
    await this.stager.copy({ path: workCopyIn(this.hold(basis.revision), fileName, kinds) }, into, {
      fileName,
    });
    const { changes = [] } = (await (await files.of(basis.revision))?.readChanges()) ?? {};
    this.inherited = changes.filter(({ area, isUncertain }) => area === TOP && !isUncertain);
    for (const { entry, shipped } of this.inherited)
      if (!shipped) await removeTree(path.join(into.content, entry));
  }

  describe(revision: Revision, pinned?: PinnedVersions): Promise<Described> {
    const { graph, registry } = this.dependencies;
    return this.stager.describe(
      revision,
      graph.memberFinder(() => recordsOf(registry.all), pinned),
    );
  }

  /** Other deployments put off resolving until `reading` has settled, since the artifact may be their provider. */
  whileOthersWait<Result>(reading: Promise<Result>): Promise<Result> {
    this.letOthersResolve = this.dependencies.graph.expectArtifact();
    return reading.finally(this.letOthersResolve);
  }

  store(described: Described<RepositoryKind>): Promise<void> {
    this.enter('switch');
    return this.dependencies.preparer.store(described, this.log);
  }

  /** Prepares a new revision, starts it, and switches to it. */
  async install(
    described: Described<ApplicationKind>,
    revision: Revision,
    options: InstallOptions,
  ): Promise<TakenOver> {
    const { source, log, progress } = this;
    const { registry, preparer, files, dataFolders } = this.dependencies;
    const artifact = withFreeName(described.artifact, source, recordsOf(registry.all), options.replace);
    const { name, version, type, naming, contextPath, modules, memberSource } = artifact;
    if (name !== described.artifact.name)
      log.write('SPDE3183I', {
        location: this.context.location,
        application: name,
        name: described.artifact.name,
      });
    const candidate = { name, version, type, naming, contextPath, modules, source };
    const findReplaced = (): Application[] => {
      if (options.basis) registry.holderOf(options.basis);
      return registry.replacedBy(candidate, options.replace ?? false);
    };
    // A conflict that is found now spares an install and a start that could not succeed.
    const replaces = revisionsIn(findReplaced());
    this.enter('resolve');
    const onProgress = (activity: string): void => progress.update({ activity });
    const previous = registry.findBySource(source)?.record.revision;
    const launch = await preparer.prepare(
      { ...described, artifact },
      {
        ...this.context,
        revision,
        original: this.stager.stagedIn(revision).original,
        replaces,
        previous: previous && this.hold(previous).content,
        settings: options.settings,
        isWatched: options.isWatched,
        isSave: options.isSave,
        ifMissing: options.ifMissing,
        log,
        onProgress,
        onOutput: this.onOutput,
        beginBuild: () => {
          this.enter('build');
          progress.update({ takesSettings: true });
        },
      },
    );
    const { builtFileName } = this;
    if (builtFileName) await removeBuildFolders(revision).catch(() => undefined);

    const { fileName } = this.stager.stagedIn(revision);
    const innerFileName = fileName === (builtFileName ?? fileNameOf(source)) ? undefined : fileName;
    const draft = { ...candidate, memberSource, launch, builtFileName, innerFileName, revision: revision.id };
    const decide: TakeoverRequest['decide'] = () => {
      const replaced = findReplaced();
      const records = recordsOf(replaced);
      const predecessor = records.find((record) => isSameSource(record.source, source)) ?? records[0];
      const dataFolder = predecessor?.dataFolder ?? dataFolders.nameFor(candidate);
      return { record: options.recordOf({ ...draft, dataFolder }, predecessor), replaced };
    };
    await files.list(decide().record, launch, this.inherited).catch((error: unknown) => {
      throw error instanceof Failure
        ? error
        : failure('SPDE0047E', { location: this.context.location }, { reason: reasonOf(error) });
    });
    const { stamp, purpose, isFresh } = options;
    return this.takeOver({ decide, stamp, purpose, isFresh });
  }

  /** Starts a revision that `basis` already has, as `record` describes it, and switches to it. */
  relaunch(basis: ApplicationRecord, record: ApplicationRecord, handoverReason?: string): Promise<TakenOver> {
    const { registry } = this.dependencies;
    this.hold(record.revision);
    const decide: TakeoverRequest['decide'] = () => {
      const holder = registry.holderOf(basis);
      const other = registry.replacedBy(record, true).find((each) => each !== holder);
      if (!other) return { record, replaced: [holder] };
      throw failure(
        'SPDE3073E',
        { application: basis.name },
        { reason: `It would replace ${titleOf(other.record)}.` },
      );
    };
    const purpose = record.revision === basis.revision ? 'same-code' : 'rollback';
    return this.takeOver({ decide, purpose, handoverReason });
  }

  private enter(stage: Stage): void {
    this.progress.signal.throwIfAborted();
    const order = stage === 'build' && { stageBeforeBuild: this.stage };
    this.progress.update({ stage, activity: undefined, output: undefined, ...order });
    this.stage = stage;
    this.showOutput = undefined;
    this.log.trace('debug', `'${this.context.location}' enters the stage ${stage}.`);
  }

  private async takeOver(
    request: Omit<TakeoverRequest, 'log' | 'onMessage' | 'progress' | 'enter'>,
  ): Promise<TakenOver> {
    const { log, progress } = this;
    const enter = (stage: Stage): void => this.enter(stage);
    enter('start');
    // The old revisions must outlast the takeover, which reads their files, even if someone undeploys them meanwhile.
    for (const revision of revisionsIn(request.decide().replaced)) this.hold(revision);
    const takenOver = await this.dependencies.takeOver({
      ...request,
      log,
      onMessage: this.noteMessage,
      progress,
      enter,
    });
    takenOver.added.warnings = this.warnings;
    return takenOver;
  }

  private readonly onOutput = (line: string): void =>
    (this.showOutput ??= showBuildOutput(this.progress, this.log))(line);

  private readonly noteMessage = (event: Message): void => {
    if (severityOf(event.code) === 'warning') this.warnings.push(event);
  };
}
