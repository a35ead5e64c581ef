import { Failure, failure } from '../api/failure';
import type { Message } from '../api/message';
import type { Artifact, NodeArtifact, StaticArtifact } from '../artifacts/artifact';
import { describeMissingEntry, findEntryPoints } from '../artifacts/node/entry-points';
import { findMissingDependencies } from '../artifacts/node/installed-package';
import { RegionProxy } from '../container/proxy/region-proxy';
import { StaticFiles } from '../container/static-files';
import type { WebHandler } from '../container/web-handler';
import type { NodeRegions, Region } from '../regions/node/node-region';
import { installDependencies } from '../regions/node/npm-install';
import type { Log, Logger } from '../serviceability/log';
import { waitAtMost } from '../support/waiting';

/** A revision that is running. */
export interface Instance {
  /** Absent for a worker. */
  readonly handler?: WebHandler;
  /** Says why, once its process is gone. Absent where there is no process. */
  readonly ended?: Promise<Message>;
  /** Lets the requests under way finish for up to `drainMs`, then stops. `hurry` cuts every wait short. */
  stop(drainMs: number, hurry?: AbortSignal): Promise<void>;
}

/** Makes each kind of artifact run. */
export class Launcher {
  constructor(
    private readonly regions: NodeRegions,
    private readonly log: Log,
  ) {}

  /** Gets the work copy what it needs and does not have. */
  async resolve(artifact: Artifact, log: Logger, signal: AbortSignal): Promise<void> {
    if (artifact.type !== 'node') return;
    const { name, root, manifest } = artifact;
    const missing = await findMissingDependencies(root, manifest);
    if (missing.length === 0) return;
    log.write('SPDE3033I', { application: name, packages: missing.join(', ') });
    await installDependencies(root, name, signal);
  }

  start(artifact: Artifact, signal: AbortSignal): Promise<Instance> {
    return artifact.type === 'node' ? this.startNodeApp(artifact, signal) : startStatic(artifact);
  }

  private async startNodeApp(app: NodeArtifact, signal: AbortSignal): Promise<Instance> {
    const region = await this.startRegion(app, signal);
    const proxy = region.endpoint && new RegionProxy(region.endpoint);
    return {
      handler: proxy,
      ended: region.ended,
      async stop(drainMs, hurry) {
        if (proxy) await waitAtMost(proxy.drain(), drainMs, hurry);
        // An app that closes its server on SIGTERM would wait for these connections.
        await proxy?.destroy();
        await region.stop(hurry);
      },
    };
  }

  private async startRegion(app: NodeArtifact, signal: AbortSignal): Promise<Region> {
    const { name, version, root, manifest, contextPath } = app;
    const onOutput = (text: string, stream: 'out' | 'err'): void =>
      this.log.append({ thread: name, severity: stream === 'err' ? 'error' : 'info', text });
    const spec = { name, version, root, servesHttp: contextPath !== undefined, onOutput };
    let lastFailure = failure('SPDE3006E', { application: name }, { reason: describeMissingEntry(manifest) });
    for (const entry of await findEntryPoints(root, manifest)) {
      try {
        return await this.regions.start({ ...spec, ...entry }, signal);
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
  return { handler: files, stop: (drainMs, hurry) => waitAtMost(files.drain(), drainMs, hurry) };
}
