import path from 'node:path';
import { Failure, withRemark } from '../../api/failure';
import { followingProxy } from '../../container/proxy/following-proxy';
import { servingThrough } from '../common/serving';
import type {
  RunningRevision,
  Runtime,
  RuntimeCapabilities,
  StartContext,
  WritableFolders,
} from '../runtime';
import { nodeSpecSchema, type NodeSpec } from './node-spec';
import { NodeStart, type NodeServices } from './node-start';

/** Runs a package's start in a region of its own. */
export class NodeRuntime implements Runtime<NodeSpec> {
  readonly name = 'node';
  readonly specSchema = nodeSpecSchema;

  constructor(private readonly services: NodeServices) {}

  capabilities(): RuntimeCapabilities {
    return { takesSettings: true, takesStartCommand: true, hasWiring: false };
  }

  writableFolders({ root }: NodeSpec, { content }: StartContext['revision']): WritableFolders {
    return { top: path.join(content, root) };
  }

  async start(spec: NodeSpec, context: StartContext): Promise<RunningRevision> {
    const { resources } = context;
    const start = await NodeStart.open(spec, context, this.services);
    const { versionRemark } = start.toolchain;
    const region = await start.run().catch((error: unknown) => {
      throw error instanceof Failure ? new Failure(withRemark(error.problem, versionRemark)) : error;
    });
    resources.add((forceStop) => region.stop(forceStop));
    const proxy = region.endpoint && followingProxy(region.endpoint, () => region.endpoint);
    const ended = region.ended.then((problem) => withRemark(problem, versionRemark));
    const accessLog = start.app.manifest.dmStudio.accessLog?.toString();
    return {
      ...servingThrough(proxy, ended, resources),
      prefersHost: spec.prefersHost,
      accessLogAt: () => accessLog,
      hasOwnProcess: true,
      findExclusiveUse: () => region.findExclusiveUse(),
    };
  }
}
