import { locationOf } from '../api/application';
import { Failure, failure } from '../api/failure';
import type { RunSettings } from '../api/run-settings';
import type { NodeArtifact, StaticArtifact } from '../artifacts/artifact';
import { describePlain } from '../artifacts/describe';
import type { Limits } from '../artifacts/limits';
import { describeMissingEntry, findEntryPoints } from '../artifacts/node/entry-points';
import { RegionProxy } from '../container/proxy/region-proxy';
import { StaticFiles } from '../container/static-files';
import type { ModuleSystem } from '../modules/module-system';
import type { RunRequest } from '../modules/run/running-application';
import type { NodeRegions, Region } from '../regions/node/node-region';
import type { Dumps } from '../serviceability/dumps';
import type { Log } from '../serviceability/log';
import { ifPresent } from '../support/files';
import { fileNameOf } from './identity';
import type { Instance } from './instance';
import type { ApplicationRecord } from './journal';
import type { WorkArea } from './work-area';

export interface LauncherParts {
  readonly workArea: WorkArea;
  readonly modules: ModuleSystem;
  readonly regions: NodeRegions;
  readonly limits: Limits;
  readonly dumps: Dumps;
  readonly log: Log;
}

type Launch = Pick<RunRequest, 'replaces' | 'mustBeWhole' | 'signal'>;

/** Starts a revision from its work copy. */
export class Launcher {
  constructor(private readonly parts: LauncherParts) {}

  /** If it throws, nothing is left running. */
  async start(record: ApplicationRecord, launch: Launch): Promise<Instance> {
    const { dumps } = this.parts;
    dumps.hide(Object.values(record.settings.env));
    try {
      return await this.startByKind(record, launch);
    } catch (error) {
      if (error instanceof Failure && !launch.signal.aborted) await dumps.write(error.problem);
      throw error;
    }
  }

  private async startByKind(record: ApplicationRecord, launch: Launch): Promise<Instance> {
    const { workArea, modules, limits } = this.parts;
    const { name, version, type, source, settings } = record;
    const { signal } = launch;
    const revision = workArea.revision(record.revision);
    if (record.modules) return modules.start(revision, { name, version, type, settings, ...launch });
    const intake = { location: locationOf(source), limits, signal };
    const artifact = await ifPresent(describePlain(revision.content, fileNameOf(source), intake));
    if (!artifact) throw failure('SPDE0045E', { location: revision.content });
    return artifact.type === 'node' ? this.startNodeApp(artifact, settings, signal) : startStatic(artifact);
  }

  private async startNodeApp(
    app: NodeArtifact,
    settings: RunSettings,
    signal: AbortSignal,
  ): Promise<Instance> {
    const region = await this.startRegion(app, settings, signal);
    const proxy = region.endpoint && new RegionProxy(region.endpoint);
    return {
      handlerAt: () => proxy,
      ended: region.ended,
      drain: async () => proxy?.drain(),
      drainSockets: async () => proxy?.drainSockets(),
      async stop(hurry) {
        // An app that closes its server on SIGTERM would wait for these connections.
        await proxy?.destroy();
        await region.stop(hurry);
      },
    };
  }

  private async startRegion(app: NodeArtifact, settings: RunSettings, signal: AbortSignal): Promise<Region> {
    const { regions, log } = this.parts;
    const { name, version, root, manifest, contextPath } = app;
    const onOutput = (text: string, stream: 'out' | 'err'): void => log.appendOutput(name, text, stream);
    const spec = { name, version, root, settings, servesHttp: contextPath !== undefined, onOutput };
    let lastFailure = failure('SPDE3006E', { application: name }, { reason: describeMissingEntry(manifest) });
    for (const entry of await findEntryPoints(root, manifest)) {
      try {
        return await regions.start({ ...spec, ...entry }, signal);
      } catch (error) {
        // A script that threw or hung was the application; one that merely ended may have been a library.
        if (!(error instanceof Failure) || error.problem.code !== 'SPDE3031E') throw error;
        lastFailure = error;
      }
    }
    throw lastFailure;
  }
}

async function startStatic({ root, welcomeFiles }: StaticArtifact): Promise<Instance> {
  const files = await StaticFiles.open(root, welcomeFiles);
  return { handlerAt: () => files, drain: () => files.drain(), stop: () => Promise.resolve() };
}
