import { EventEmitter } from 'node:events';
import { failure, type Failure } from '../../api/failure';
import type { MBeanEvent } from '../../api/mbeans';
import type { RunSettings } from '../../api/run-settings';
import type { SessionFunctions } from '../../api/sessions';
import { unlessAborted } from '../../support/waiting';
import type { RegionDirectory, RegionLabel } from '../region-directory';
import type { SupervisedProcess } from '../supervised-process';
import { pathForJava } from './java-paths';
import { JvmProcess, type Tracer } from './jvm-process';
import { launchJvm, type JvmProgram } from './launch';
import type { Authenticate, BridgedBeans } from './protocol';
import { SessionRoutes } from './session-routes';
import type { Toolchain } from './toolchains';

/** The heap's share of a memory limit. The rest is for classes, compiled code and threads. */
const HEAP_SHARE = 0.75;

export interface JvmLauncherOptions {
  readonly directory: RegionDirectory;
  readonly opensDebugger: boolean;
  readonly authenticate: Authenticate;
  readonly sessions: SessionFunctions;
}

/** The application that a JVM of its own is for. */
export interface JvmOwner extends RegionLabel {
  readonly settings: RunSettings;
  readonly dataDirectory: string;
}

export interface JvmStart extends Toolchain {
  readonly program: JvmProgram;
  readonly tracer: Tracer;
  /** Absent for the shared JVM. */
  readonly owner?: JvmOwner;
}

/** Starts JVMs and knows those that run. Emits `change` of them or their state, and MBean `notification`s. */
export class JvmLauncher extends EventEmitter<{ change: []; notification: [MBeanEvent] }> {
  readonly sessionRoutes = new SessionRoutes();
  /** The core's MBeans, which the JMX bridge shows. */
  beans?: BridgedBeans;
  private readonly processes = new Set<JvmProcess>();

  constructor(private readonly options: JvmLauncherOptions) {
    super();
  }

  /** The oldest first. */
  get running(): JvmProcess[] {
    return [...this.processes];
  }

  runsAnyOf(revisions: readonly string[]): boolean {
    return this.running.some((process) => process.ownersOf(revisions).length > 0);
  }

  /** Returns once the host has connected. If it throws, no process is left. */
  async start({ java, runtime, program, tracer, owner }: JvmStart, signal: AbortSignal): Promise<JvmProcess> {
    const { directory, opensDebugger, authenticate, sessions } = this.options;
    let inspectorUrl: string | undefined;
    const { child, channel: connected } = await launchJvm({
      java,
      program,
      options: owner ? optionsOf(owner, program) : [],
      env: owner ? { ...owner.settings.env, DM_DATA_DIR: owner.dataDirectory } : {},
      opensDebugger,
      onOutput(line, stream) {
        const port = /^Listening for transport dt_socket at address: (?:.*:)?(\d+)/.exec(line)?.[1];
        if (port) inspectorUrl ??= `jdwp://127.0.0.1:${port}`;
        tracer.print(line, stream);
      },
    });
    const channel = await unlessAborted(connected, signal).catch(async (error: unknown) => {
      await child.stop(0);
      throw error;
    });
    if (!channel) throw refusalOf(child, java.home, owner);
    const process: JvmProcess = new JvmProcess({
      java,
      runtime,
      child,
      channel,
      inspectorUrl,
      tracer,
      own: owner && { name: owner.name, memoryLimitMb: owner.settings.memoryLimitMb },
      functions: {
        ...(this.beans as BridgedBeans),
        ...sessions,
        authenticate,
        takeSession: (file, id) => this.sessionRoutes.take(process, file, id),
      },
    });
    this.follow(process);
    directory.add(process, owner ?? { name: 'JVM', version: java.version });
    return process;
  }

  private follow(process: JvmProcess): void {
    this.processes.add(process);
    process.on('change', () => this.emit('change'));
    process.on('notification', (event) => this.emit('notification', event));
    void process.child.ended.then(() => {
      this.processes.delete(process);
      this.emit('change');
    });
  }
}

function optionsOf(
  { settings: { memoryLimitMb, javaOptions = [] }, dataDirectory }: JvmOwner,
  { folder }: JvmProgram,
): string[] {
  const heap = memoryLimitMb === undefined ? [] : [`-Xmx${Math.round(memoryLimitMb * HEAP_SHARE)}m`];
  return [`-Ddm.data.dir=${pathForJava(dataDirectory, folder)}`, ...heap, ...javaOptions];
}

function refusalOf({ output }: SupervisedProcess, java: string, owner: JvmOwner | undefined): Failure {
  const isComplaint = (line: string): boolean =>
    !/^(Picked up |NOTE: |Error occurred during init)/.test(line);
  const evidence = { reason: output.split('\n').find(isComplaint), detail: output };
  return owner
    ? failure('SPDE3141E', { application: owner.name }, evidence)
    : failure('SPDE3083E', { java }, evidence);
}
