import { describeIssues } from '../api/contract';
import { failure } from '../api/failure';
import type {
  LaunchSpec,
  RunningRevision,
  Runtime,
  RuntimeCapabilities,
  StartContext,
  WritableFolders,
} from './runtime';

/** Hands each launch spec to the runtime that it names. */
export class RuntimeRegistry {
  constructor(private readonly runtimes: readonly Runtime[]) {}

  /** A spec that no runtime can read has no capabilities, and `start` says why. */
  capabilitiesOf(spec: LaunchSpec | undefined): RuntimeCapabilities {
    const usable = spec && this.ifUsable(spec);
    return usable?.runtime.capabilities(usable.spec) ?? { takesSettings: false, hasWiring: false };
  }

  writableFoldersOf(spec: LaunchSpec, revision: StartContext['revision']): WritableFolders | undefined {
    const usable = this.ifUsable(spec);
    return usable?.runtime.writableFolders?.(usable.spec, revision);
  }

  async start(spec: LaunchSpec, context: StartContext): Promise<RunningRevision> {
    const inserts = { application: context.application.name, runtime: spec.runtime };
    const runtime = this.runtimeOf(spec);
    if (!runtime) throw failure('SPDE3053E', inserts, { reason: 'This release has no such runtime.' });
    const checked = runtime.specSchema.safeParse(spec);
    if (!checked.success) throw failure('SPDE3053E', inserts, { reason: describeIssues(checked.error) });
    return runtime.start(checked.data, context);
  }

  private ifUsable(spec: LaunchSpec): { runtime: Runtime; spec: LaunchSpec } | undefined {
    const runtime = this.runtimeOf(spec);
    const checked = runtime?.specSchema.safeParse(spec).data;
    return runtime && checked && { runtime, spec: checked };
  }

  private runtimeOf(spec: LaunchSpec): Runtime | undefined {
    return this.runtimes.find(({ name }) => name === spec.runtime);
  }
}
