import path from 'node:path';
import { z } from 'zod';
import { Failure, failure } from '../../api/failure';
import { hasEndedEarly } from '../../api/problem-checks';
import { describeMissingEntry, findEntryPoints } from '../../artifacts/node/entry-points';
import { readPackageJson, type NodePackage } from '../../artifacts/node/package-json';
import { RegionProxy } from '../../container/proxy/region-proxy';
import type { NodeRegions, Region } from '../../regions/node/node-region';
import type { Trace } from '../../serviceability/trace';
import { findRoot, rootSchema } from '../common/root-folder';
import { servingThrough } from '../common/serving';
import type {
  RunningRevision,
  Runtime,
  RuntimeCapabilities,
  StartContext,
  WritableFolders,
} from '../runtime';

/** The command is not in the spec: `scripts.start` may name variables, which `npm start` expands at each start. */
const specSchema = z.object({ runtime: z.literal('node'), root: rootSchema, servesHttp: z.boolean() });

export type NodeSpec = z.output<typeof specSchema>;

/** Runs a package's start script in a region of its own. */
export class NodeRuntime implements Runtime<NodeSpec> {
  readonly name = 'node';
  readonly specSchema = specSchema;

  constructor(
    private readonly regions: NodeRegions,
    private readonly trace: Trace,
  ) {}

  capabilities(): RuntimeCapabilities {
    return { takesSettings: true, hasWiring: false };
  }

  writableFolders({ root }: NodeSpec, { content }: StartContext['revision']): WritableFolders {
    return { top: path.join(content, root) };
  }

  async start(spec: NodeSpec, context: StartContext): Promise<RunningRevision> {
    const { resources } = context;
    const root = await findRoot(spec.root, context);
    const manifest = await readPackageJson(root, context);
    const region = await this.startRegion(root, manifest, spec.servesHttp, context);
    resources.add((forceStop) => region.stop(forceStop));
    const proxy = region.endpoint && new RegionProxy(region.endpoint);
    const accessLog = manifest.dmStudio.accessLog?.toString();
    return {
      ...servingThrough(proxy, region.ended, resources),
      accessLogAt: () => accessLog,
      hasOwnProcess: true,
      findExclusiveUse: () => Promise.resolve(region.exclusiveUse),
    };
  }

  private async startRegion(
    root: string,
    manifest: NodePackage,
    servesHttp: boolean,
    { application: { name, version }, settings, dataDirectory, signal }: StartContext,
  ): Promise<Region> {
    const { print: onOutput } = this.trace.of({ name, version });
    let lastFailure = failure('SPDE3006E', { application: name }, { reason: describeMissingEntry(manifest) });
    for (const entry of await findEntryPoints(root, manifest)) {
      try {
        return await this.regions.start(
          { name, version, root, dataDirectory, settings, servesHttp, onOutput, ...entry },
          signal,
        );
      } catch (error) {
        // A script that threw or hung was the application; one that merely ended may have been a library.
        if (!(error instanceof Failure) || !hasEndedEarly(error.problem)) throw error;
        lastFailure = error;
      }
    }
    throw lastFailure;
  }
}
