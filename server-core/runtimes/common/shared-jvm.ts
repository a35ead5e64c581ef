import { failure } from '../../api/failure';
import type { TraceLevels } from '../../api/log';
import type { RunSettings } from '../../api/run-settings';
import { shortVersion } from '../../osgi/version';
import type { Jvm } from '../../regions/jvm/jvm';
import { JvmAppHandle } from '../../regions/jvm/jvm-app-handle';
import type { Logger } from '../../serviceability/log';
import type { Trace } from '../../serviceability/trace';
import type { StartContext } from '../runtime';
import { ClashWatch } from './clash-watch';
import { JavaApplication, type ServletSettings } from './java-application';

export interface SharedJvmDependencies {
  readonly jvm: Jvm;
  readonly servlets: ServletSettings;
  /** 0 is no limit. */
  readonly startTimeoutSeconds: number;
  readonly trace: Trace;
  readonly log: Logger;
}

/** Gives revisions a place in the JVM that WARs and Java bundles share. */
export class SharedJvm {
  constructor(private readonly dependencies: SharedJvmDependencies) {}

  /** Starts the JVM if it is not running. The caller closes the result. */
  async open(context: StartContext, levels?: TraceLevels): Promise<JavaApplication> {
    const { jvm, servlets, startTimeoutSeconds, trace, log } = this.dependencies;
    const { application, revision, replaces, signal } = context;
    const { name, version } = application;
    const process = await jvm.open({ location: name, signal });
    const replaced = process.ownersOf(replaces);
    const clashes = new ClashWatch(replaced.length > 0);
    const tracer = clashes.watch(trace.of({ name, version: shortVersion(version), levels }));
    const hosted = { name, version, revision: revision.id, levels, tracer };
    const handle = new JvmAppHandle(process, hosted, startTimeoutSeconds);
    await Promise.all([handle.open(replaced), jvm.updateLevels()]);
    return new JavaApplication(handle, servlets, context, clashes, log);
  }
}

/** The shared JVM can't apply an application's variables or memory limit, so refuse them. */
export function refuseSettings(application: string, { env, memoryLimitMb }: RunSettings): void {
  if (memoryLimitMb !== undefined || Object.keys(env).length > 0) throw failure('SPDE3088E', { application });
}
