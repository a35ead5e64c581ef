import { failure } from '../../api/failure';
import type { TraceLevels } from '../../api/log';
import { needsOwnProcess, type RunSettings } from '../../api/run-settings';
import { shortVersion } from '../../osgi/version';
import type { HostProcess } from '../../regions/jvm/host-process';
import type { Jvm, JvmRequest } from '../../regions/jvm/jvm';
import { JvmAppHandle } from '../../regions/jvm/jvm-app-handle';
import type { JvmOwner } from '../../regions/jvm/jvm-launcher';
import type { Logger } from '../../serviceability/log';
import type { Trace } from '../../serviceability/trace';
import type { StartContext } from '../runtime';
import { ClashWatch } from './clash-watch';
import { JavaApplication, type ServletSettings } from './java-application';

export interface ApplicationJvmsDependencies {
  readonly jvm: Jvm;
  readonly servlets: ServletSettings;
  /** 0 is no limit. */
  readonly startTimeoutSeconds: number;
  readonly trace: Trace;
  readonly log: Logger;
}

/** Gives a revision of a WAR or of bundles its place in a JVM. The caller closes the result. */
export class ApplicationJvms {
  constructor(private readonly dependencies: ApplicationJvmsDependencies) {}

  /** Starts the shared JVM if it is not running. */
  async openShared(context: StartContext, levels?: TraceLevels): Promise<JavaApplication> {
    return this.enter(await this.dependencies.jvm.open(jvmRequestOf(context)), context, levels);
  }

  /** Starts a JVM for this revision alone, and adds its stop to the revision's resources. */
  async openOwn(context: StartContext, javaVersionSuffix = ''): Promise<JavaApplication> {
    const { jvm, trace } = this.dependencies;
    const { name, version } = context.application;
    const tracer = trace.of({ name, version: shortVersion(version) });
    const own = { owner: jvmOwnerOf(context), tracer, javaVersionSuffix };
    const host = await jvm.openOwn(own, jvmRequestOf(context));
    context.resources.add((forceStop) => host.stop(forceStop));
    return this.enter(host, context);
  }

  private async enter(
    host: HostProcess,
    context: StartContext,
    levels?: TraceLevels,
  ): Promise<JavaApplication> {
    const { jvm, servlets, startTimeoutSeconds, trace, log } = this.dependencies;
    const { application, revision, replaces, onProgress } = context;
    const { name, version } = application;
    onProgress(undefined);
    const clashes = new ClashWatch(jvm.launcher.runsAnyOf(replaces));
    const tracer = clashes.watch(trace.of({ name, version: shortVersion(version), levels }));
    const replaced = host.process.ownersOf(replaces);
    const hosted = { name, version, revision: revision.id, levels, tracer };
    const handle = new JvmAppHandle(host.process, hosted, startTimeoutSeconds);
    await Promise.all([handle.open(replaced), jvm.updateLevels(host)]);
    const { sessionRoutes } = jvm.launcher;
    return new JavaApplication(handle, host, context, { servlets, sessionRoutes, clashes, log });
  }
}

export function jvmRequestOf({ location, signal, onProgress }: StartContext): JvmRequest {
  return { location, signal, onProgress };
}

export function jvmOwnerOf({
  application: { name, version },
  settings,
  dataDirectory,
}: StartContext): JvmOwner {
  return { name, version, settings, dataDirectory };
}

/** Bundles share packages and services, so they stay in the shared JVM, which can't apply one application's settings. */
export function refuseSettings(application: string, settings: RunSettings): void {
  if (needsOwnProcess(settings)) throw failure('SPDE3088E', { application });
}
