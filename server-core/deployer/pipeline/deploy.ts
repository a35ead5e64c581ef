import { existsSync } from 'node:fs';
import { isSameSource, locationOf, type Origin, type Source } from '../../api/application';
import { failure } from '../../api/failure';
import type { RunSettings, SettingsChange } from '../../api/run-settings';
import type { FolderFingerprint } from '../../artifacts/fingerprint';
import type { Copied, Original } from '../../artifacts/private-copy';
import {
  isRunnable,
  isStorable,
  type Artifact,
  type Described,
  type MissingBundlePolicy,
} from '../../kinds/kind';
import type { Logger } from '../../serviceability/log';
import type { SourceFolders } from '../source-folders';
import { changedSettings, nextRevisionHistory } from '../storage/history';
import type { ApplicationRecord } from '../storage/journal';
import type { Revision } from '../storage/work-area';
import type { Draft, Pipeline } from './pipeline';
import type { TakenOver } from './takeover';

export interface DeployRequest {
  readonly source: Source;
  readonly original: Original;
  readonly origin: Origin;
  readonly log: Logger;
  /** Take over a name and version that another source deployed. */
  readonly replace?: boolean;
  /** A damaged archive may still be arriving, so it is incomplete and has not failed. */
  readonly mayBeIncomplete?: boolean;
  readonly settings?: SettingsChange;
  /** If this is left out, a folder that is watched stays so. */
  readonly watch?: boolean;
  /** If the artifact lacks a dependency, try again when that arrives. */
  readonly retry?: boolean;
  /** By default, the bundles that the artifact lacks are looked for and not fetched. */
  readonly ifMissing?: MissingBundlePolicy;
  /** A watched folder has changed. Nobody asked for this, so an application that is stopped stays so. */
  readonly isSave?: boolean;
  /** Start without the application's data, which is set aside. */
  readonly fresh?: boolean;
  readonly publicationId?: string;
}

/** Takes an artifact from its source through the whole pipeline. */
export class DeployAction {
  private fingerprint?: FolderFingerprint;
  private copied?: Copied;

  constructor(
    private readonly request: DeployRequest,
    private readonly pipeline: Pipeline,
    /** The application that the same source has deployed, if there is one. */
    private readonly current: ApplicationRecord | undefined,
    private readonly sourceFolders: SourceFolders,
  ) {}

  /** Gives the artifact itself if it went into the repository, and became no application. */
  async run(revision: Revision): Promise<TakenOver | Artifact> {
    const { request, pipeline, current } = this;
    const { source, original, replace, isSave, fresh, ifMissing = {} } = request;
    if (isSave && current?.watchedStamp === undefined)
      throw failure('SPDE3022W', { location: locationOf(source) });
    const described = await pipeline.whileOthersWait(this.readAndStore(revision));
    if (!isRunnable(described)) return described.artifact;
    for (const warning of described.artifact.warnings ?? []) pipeline.log.report(warning);
    return pipeline.install(described, revision, {
      replace,
      settings: this.settings,
      isWatched: this.fingerprint !== undefined,
      isSave,
      ifMissing,
      purpose: 'new-artifact',
      isFresh: fresh,
      stamp: 'stamp' in original ? original.stamp : undefined,
      basis: isSave ? current : undefined,
      recordOf: (draft, predecessor) => this.recordOf(draft, predecessor),
    });
  }

  private get settings(): RunSettings {
    return changedSettings(this.current, this.request.settings).settings;
  }

  /** Storing belongs to this step because other deployments must wait until a library is in the repository. */
  private async readAndStore(revision: Revision): Promise<Described> {
    const { pipeline, settings } = this;
    this.copied = await pipeline.copy(await this.prepareOriginal(settings), revision, settings);
    const described = await pipeline.describe(revision);
    if (isStorable(described)) await pipeline.store(described);
    return described;
  }

  /** The fingerprint comes before the copy, so that a save in between is deployed again and not lost. */
  private async prepareOriginal(settings: RunSettings): Promise<Original> {
    const { current } = this;
    const { source, original, isSave, watch } = this.request;
    if (!('path' in original) || !(watch ?? current?.watchedStamp !== undefined)) return original;
    const folder = await this.sourceFolders.open(original.path, settings);
    const fingerprint = (this.fingerprint = await folder.fingerprint());
    // The copy reports a path that does not exist.
    if (watch && !fingerprint && existsSync(original.path))
      throw failure('SPDE3076E', { location: locationOf(source) });
    if (!isSave || !fingerprint || fingerprint.dependencies !== current?.dependencyStamp) return original;
    const copy = this.pipeline.hold(current.revision).content;
    return { ...original, unchanged: { copy, folders: fingerprint.packageFolders } };
  }

  private recordOf(draft: Draft, predecessor: ApplicationRecord | undefined): ApplicationRecord {
    const { source, origin, settings, watch, isSave, publicationId } = this.request;
    const wasWatched = predecessor?.watchedStamp !== undefined && isSameSource(predecessor.source, source);
    return {
      // A revision's name is random, and so serves as the id of the application that begins with it.
      id: predecessor?.id ?? draft.revision,
      ...draft,
      origin,
      publicationId,
      deployedAt: new Date().toISOString(),
      isFolder: source.kind === 'path' && this.copied === 'folder',
      dependencyStamp: this.fingerprint?.dependencies,
      watchedStamp: (watch ?? wasWatched) ? (this.fingerprint?.sources ?? '') : undefined,
      isStopped: isSave && predecessor?.isStopped,
      ...changedSettings(predecessor, settings),
      ...nextRevisionHistory(predecessor),
    };
  }
}
