import { isSameSource, locationOf, type Origin, type Source } from '../../api/application';
import { failure } from '../../api/failure';
import { NO_SETTINGS, withChange, type SettingsChange } from '../../api/run-settings';
import type { Artifact, LibraryArtifact } from '../../artifacts/artifact';
import { fingerprintFolder, type FolderFingerprint } from '../../artifacts/fingerprint';
import type { Copied, Original } from '../../artifacts/private-copy';
import { addLibrary } from '../../repository/add-library';
import type { Logger } from '../../serviceability/log';
import type { Committed } from '../running/registry';
import { nextRevisionHistory } from '../storage/history';
import type { ApplicationRecord } from '../storage/journal';
import type { Revision } from '../storage/work-area';
import type { Draft, Pipeline } from './pipeline';

export interface DeployRequest {
  readonly source: Source;
  readonly original: Original;
  readonly origin: Origin;
  readonly log: Logger;
  /** Take over a name and version that another source deployed. */
  readonly replace?: boolean;
  /** A damaged archive may still be arriving, so it is incomplete and has not failed. */
  readonly mayBeArriving?: boolean;
  readonly settings?: SettingsChange;
  /** If it is left out, a folder that is watched stays so. */
  readonly watch?: boolean;
  /** If it lacks a dependency, try again when that arrives. */
  readonly retry?: boolean;
  /** A watched folder has changed. Nobody asked for this, so an application that is stopped stays so. */
  readonly isSave?: boolean;
  readonly farmEdition?: string;
}

export interface DeployOptions {
  /** Where a deployed library goes. */
  readonly libraryFolder: string;
  /** What a watched folder may hold and still not be changed by. */
  readonly ownFolders: readonly string[];
}

/** Takes an artifact from its source through the whole pipeline. */
export class DeployAction {
  private fingerprint?: FolderFingerprint;
  private copied?: Copied;
  private readonly current?: ApplicationRecord;

  constructor(
    private readonly request: DeployRequest,
    private readonly pipeline: Pipeline,
    private readonly options: DeployOptions,
  ) {
    this.current = pipeline.dependencies.registry.findBySource(request.source)?.record;
  }

  async run(revision: Revision): Promise<Committed | LibraryArtifact> {
    const { request, pipeline, current } = this;
    const { source, original, replace, isSave, log } = request;
    if (isSave && current?.watchedStamp === undefined)
      throw failure('SPDE3022W', { location: locationOf(source) });
    // Others wait for a library until it is in the repository.
    const artifact = await this.read(revision)
      .then(async (read) => ('file' in read ? this.installLibrary(read) : read))
      .finally(pipeline.dependencies.modules.pendingArtifacts.expect());
    if ('file' in artifact) return artifact;
    if ('isModular' in artifact) for (const warning of artifact.warnings) log.report(warning);
    return pipeline.install(artifact, revision, {
      replace,
      stamp: 'stamp' in original ? original.stamp : undefined,
      basis: isSave ? current : undefined,
      recordOf: (draft, predecessor) => this.recordOf(draft, predecessor),
    });
  }

  private async read(revision: Revision): Promise<Artifact> {
    const { stager, dependencies } = this.pipeline;
    this.copied = await stager.stage(await this.prepareOriginal(), revision);
    return stager.describe(revision, dependencies.modules.memberFinder());
  }

  /** The survey comes before the copy, so that a save in between is deployed again and not lost. */
  private async prepareOriginal(): Promise<Original> {
    const { current } = this;
    const { source, original, isSave, watch } = this.request;
    if (!('path' in original) || !(watch ?? current?.watchedStamp !== undefined)) return original;
    const fingerprint = (this.fingerprint = await fingerprintFolder(original.path, this.options.ownFolders));
    if (watch && !fingerprint) throw failure('SPDE3076E', { location: locationOf(source) });
    if (!isSave || !fingerprint || fingerprint.dependencies !== current?.dependencyStamp) return original;
    const copy = this.pipeline.hold(current.revision).content;
    return { ...original, unchanged: { copy, folders: fingerprint.packageFolders } };
  }

  private async installLibrary(library: LibraryArtifact): Promise<LibraryArtifact> {
    this.pipeline.enter('switch');
    const file = await addLibrary(library, this.options.libraryFolder, this.pipeline.dependencies.repository);
    this.request.log.write('SPDE3067I', { library: library.name, version: library.version, file });
    return library;
  }

  private recordOf(draft: Draft, predecessor: ApplicationRecord | undefined): ApplicationRecord {
    const { source, origin, settings, watch, isSave, farmEdition } = this.request;
    const wasWatched = predecessor?.watchedStamp !== undefined && isSameSource(predecessor.source, source);
    return {
      ...draft,
      origin,
      farmEdition,
      deployedAt: new Date().toISOString(),
      isFolder: source.kind === 'path' && this.copied === 'folder',
      dependencyStamp: this.fingerprint?.dependencies,
      watchedStamp: (watch ?? wasWatched) ? (this.fingerprint?.sources ?? '') : undefined,
      isStopped: isSave && predecessor?.isStopped,
      settings: withChange(predecessor?.settings ?? NO_SETTINGS, settings),
      ...nextRevisionHistory(predecessor),
    };
  }
}
