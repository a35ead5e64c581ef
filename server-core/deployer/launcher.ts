import { Failure, failure } from '../api/failure';
import type { Message } from '../api/message';
import type { NodeArtifact, PlainArtifact, StaticArtifact } from '../artifacts/artifact';
import { describeMissingEntry, findEntryPoints } from '../artifacts/node/entry-points';
import { RegionProxy } from '../container/proxy/region-proxy';
import { StaticFiles } from '../container/static-files';
import type { WebHandler } from '../container/web-handler';
import type { NodeRegions, Region } from '../regions/node/node-region';
import type { Log } from '../serviceability/log';
import { waitAtMost } from '../support/waiting';

/** A revision that is running. */
export interface Instance {
  handlerAt(contextPath: string): WebHandler | undefined;
  /** Says why, once its process is gone. Absent where there is no process. */
  readonly ended?: Promise<Message>;
  /** Why some of its modules did not start, by their place in its list. */
  readonly moduleProblems?: ReadonlyMap<number, Message>;
  /** Switches its services in for those of the revisions that it replaces. */
  takeOver?(): void;
  /** Lets the requests under way finish for up to `drainMs`, then stops. `hurry` cuts every wait short. */
  stop(drainMs: number, hurry?: AbortSignal): Promise<void>;
}

/** Runs the kinds of artifact that need no module system. */
export class Launcher {
  constructor(
    private readonly regions: NodeRegions,
    private readonly log: Log,
  ) {}

  start(artifact: PlainArtifact, signal: AbortSignal): Promise<Instance> {
    return artifact.type === 'node' ? this.startNodeApp(artifact, signal) : startStatic(artifact);
  }

  private async startNodeApp(app: NodeArtifact, signal: AbortSignal): Promise<Instance> {
    const region = await this.startRegion(app, signal);
    const proxy = region.endpoint && new RegionProxy(region.endpoint);
    return {
      handlerAt: () => proxy,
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
    const onOutput = (text: string, stream: 'out' | 'err'): void => this.log.appendOutput(name, text, stream);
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
  return { handlerAt: () => files, stop: (drainMs, hurry) => waitAtMost(files.drain(), drainMs, hurry) };
}
