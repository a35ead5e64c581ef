import { mkdir, rename, rm } from 'node:fs/promises';
import path from 'node:path';
import { locationOf, type Origin, type Source, type Stage } from '../api/application';
import type { Artifact, LibraryArtifact } from '../artifacts/artifact';
import { describeArtifact } from '../artifacts/describe';
import type { Intake, Limits } from '../artifacts/limits';
import { descriptorTypeOf } from '../artifacts/modular/descriptors';
import { takePrivateCopy, type Original } from '../artifacts/private-copy';
import { unpackArchive } from '../artifacts/unpack/archive';
import { fetchDependencies } from '../modules/install/npm-dependencies';
import type { ModuleSystem } from '../modules/module-system';
import { addLibrary } from '../repository/add-library';
import type { Repository } from '../repository/repository';
import type { Logger } from '../serviceability/log';
import type { Application } from './application';
import type { Progress } from './deployments';
import { fileNameOf } from './identity';
import type { Instance, Launcher } from './launcher';
import type { Registry } from './registry';
import type { Revision, WorkArea } from './work-area';

export interface DeployRequest {
  readonly source: Source;
  readonly original: Original;
  readonly origin: Origin;
  readonly log: Logger;
  /** Take over a name and version that another source deployed. */
  readonly replace?: boolean;
  /** A damaged archive may still be arriving, so it is incomplete and has not failed. */
  readonly mayBeArriving?: boolean;
}

export interface PipelineParts {
  readonly workArea: WorkArea;
  readonly registry: Registry;
  readonly launcher: Launcher;
  readonly modules: ModuleSystem;
  readonly repository: Repository;
  /** Where a deployed library goes. */
  readonly libraryFolder: string;
  readonly limits: Limits;
}

export type Deployed =
  { readonly added: Application; readonly replaced: Application[] } | { readonly library: LibraryArtifact };

/** The one way in, whatever the door. If `run` throws, what was running still is and nothing is left behind. */
export class Pipeline {
  private readonly revision: Revision;
  private readonly intake: Intake;
  private instance?: Instance;

  constructor(
    private readonly request: DeployRequest,
    private readonly progress: Progress,
    private readonly parts: PipelineParts,
  ) {
    this.revision = parts.workArea.newRevision();
    this.intake = { location: locationOf(request.source), limits: parts.limits, signal: progress.signal };
  }

  async run(): Promise<Deployed> {
    const { modules, workArea } = this.parts;
    try {
      // Others wait for a library until it is in the repository.
      const artifact = await this.read()
        .then(async (read) => ('file' in read ? this.shelve(read) : read))
        .finally(modules.arrivals.expect());
      return 'file' in artifact ? { library: artifact } : await this.launch(artifact);
    } catch (error) {
      await this.instance?.stop(0);
      await modules.discard(this.revision.id);
      await workArea.removeRevision(this.revision.id);
      throw error;
    }
  }

  private async read(): Promise<Artifact> {
    const { revision, intake } = this;
    const fileName = fileNameOf(this.request.source);
    this.enter('copy');
    const copied = await takePrivateCopy(this.request.original, revision, intake);

    this.enter('verify');
    let copy = revision.content;
    if (copied === 'archive' && descriptorTypeOf(fileName)) {
      copy = path.join(revision.content, 'descriptor');
      await mkdir(revision.content);
      await rename(revision.archive, copy);
    } else if (copied === 'archive') {
      await unpackArchive(revision.archive, revision.content, intake);
      await rm(revision.archive);
    }

    this.enter('describe');
    return describeArtifact(copy, fileName, intake, this.parts.modules.memberFinder());
  }

  private async shelve(library: LibraryArtifact): Promise<LibraryArtifact> {
    const { libraryFolder, repository, workArea } = this.parts;
    this.enter('switch');
    const file = await addLibrary(library, libraryFolder, repository);
    await workArea.removeRevision(this.revision.id);
    this.request.log.write('SPDE3067I', { library: library.name, version: library.version, file });
    return library;
  }

  private async launch(artifact: Exclude<Artifact, LibraryArtifact>): Promise<Deployed> {
    const { request, revision, intake } = this;
    const { source, original, origin, log, replace = false } = request;
    const { registry, launcher, modules, repository } = this.parts;
    const { location, signal } = intake;
    const { name, version, type, contextPath } = artifact;
    const isModular = 'isModular' in artifact;
    const claimant = {
      name,
      version,
      type,
      contextPath,
      source,
      modules: isModular ? artifact.modules : undefined,
    };
    if (isModular) for (const warning of artifact.warnings) log.report(warning);
    // The commit checks again; this check spares an install and a start that could not succeed.
    const replaces = registry.replacedBy(claimant, replace).map(({ record }) => record.revision);

    this.enter('resolve');
    if (isModular) await modules.provide(revision, { artifact, location, replaces, log, signal });
    else if (artifact.type === 'node')
      await fetchDependencies(
        artifact.root,
        name,
        { repository, workDirectory: revision.workDirectory, intake },
        log,
      );

    this.enter('start');
    this.instance = await (isModular
      ? modules.start(artifact, revision, signal)
      : launcher.start(artifact, signal));

    this.enter('switch');
    const record = { ...claimant, origin, deployedAt: new Date().toISOString(), revision: revision.id };
    const stamp = 'stamp' in original ? original.stamp : undefined;
    return registry.commit({ record, instance: this.instance, replace, stamp, signal });
  }

  private enter(stage: Stage): void {
    this.progress.signal.throwIfAborted();
    this.progress.update({ stage });
  }
}
