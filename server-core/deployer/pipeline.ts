import { rm } from 'node:fs/promises';
import { locationOf, type Origin, type Source, type Stage } from '../api/application';
import { describeArtifact } from '../artifacts/describe';
import type { Limits } from '../artifacts/limits';
import { takePrivateCopy, type Original } from '../artifacts/private-copy';
import { unpackArchive } from '../artifacts/unpack/archive';
import type { Logger } from '../serviceability/log';
import type { Application } from './application';
import type { Progress } from './deployments';
import { fileNameOf } from './identity';
import type { Instance, Launcher } from './launcher';
import type { Registry } from './registry';
import type { WorkArea } from './work-area';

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
  readonly limits: Limits;
}

/** The one way in, whatever the door. If it throws, what was running still is and nothing is left behind. */
export async function runPipeline(
  { source, original, origin, log, replace = false }: DeployRequest,
  progress: Progress,
  { workArea, registry, launcher, limits }: PipelineParts,
): Promise<{ added: Application; replaced: Application[] }> {
  const { signal } = progress;
  const intake = { location: locationOf(source), limits, signal };
  const enter = (stage: Stage): void => {
    signal.throwIfAborted();
    progress.update({ stage });
  };
  const revision = workArea.newRevision();
  let instance: Instance | undefined;
  try {
    enter('copy');
    const copied = await takePrivateCopy(original, revision, intake);

    enter('verify');
    if (copied === 'archive') {
      await unpackArchive(revision.archive, revision.content, intake);
      await rm(revision.archive);
    }

    enter('describe');
    const artifact = await describeArtifact(revision.content, fileNameOf(source), intake);
    const { name, version, type, contextPath } = artifact;
    const claimant = { name, version, type, contextPath, source };
    // The commit checks again; this check spares an install and a start that could not succeed.
    registry.replacedBy(claimant, replace);

    enter('resolve');
    await launcher.resolve(artifact, log, signal);

    enter('start');
    instance = await launcher.start(artifact, signal);

    enter('switch');
    const record = { ...claimant, origin, deployedAt: new Date().toISOString(), revision: revision.id };
    const stamp = 'stamp' in original ? original.stamp : undefined;
    return await registry.commit({ record, instance, replace, stamp, signal });
  } catch (error) {
    await instance?.stop(0);
    await workArea.removeRevision(revision.id);
    throw error;
  }
}
