import { EventEmitter } from 'node:events';
import type { Socket } from 'node:net';
import { failure, type Failure } from '../../api/failure';
import type { MBeanEvent } from '../../api/mbeans';
import type { RunSettings } from '../../api/run-settings';
import type { SessionFunctions } from '../../api/sessions';
import { unlessAborted } from '../../support/waiting';
import type { RegionDirectory, RegionLabel } from '../region-directory';
import type { SupervisedProcess } from '../supervised-process';
import type { ClassArchives } from './class-archives';
import { pathForJava } from './java-paths';
import { JvmProcess, type JvmSpec, type Tracer } from './jvm-process';
import { launchJvm, userOptionsOf, type JvmProgram, type Launch } from './launch';
import type { Authenticate, BridgedBeans } from './protocol';
import { SessionRoutes } from './session-routes';
import type { Toolchain } from './toolchains';

/** The heap's share of a memory limit. The rest is for classes, compiled code and threads. */
const HEAP_SHARE = 0.75;

export interface JvmLauncherOptions {
  readonly directory: RegionDirectory;
  readonly archives: ClassArchives;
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
  readonly archives: ClassArchives;
  private readonly processes = new Set<JvmProcess>();

  constructor(private readonly options: JvmLauncherOptions) {
    super();
    this.archives = options.archives;
  }

  /** The oldest first. */
  get running(): JvmProcess[] {
    return [...this.processes];
  }

  runsAnyOf(revisions: readonly string[]): boolean {
    return this.running.some((process) => process.ownersOf(revisions).length > 0);
  }

  /** Returns once the host has connected. If it throws, no process is left. */
  async start(start: JvmStart, signal: AbortSignal): Promise<JvmProcess> {
    const { java, runtime, agents, program, tracer, owner } = start;
    const { directory, archives, authenticate, sessions } = this.options;
    const options = userOptionsOf({ program, ...ownSettingsOf(start) });
    const slot = archives.slotOf({ java, runtime, agents }, options, owner?.name);
    const archiveOptions = slot?.optionsFor(program.folder) ?? [];
    let launched = await this.launch(start, archiveOptions, signal);
    if (!launched.channel && archiveOptions.length > 0) {
      await slot?.discard();
      launched = await this.launch(start, [], signal);
    }
    const { child, channel, inspectorUrl } = launched;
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
    if (slot) void archives.follow(process, slot);
    return process;
  }

  /** There is no channel if the JVM has ended before its host connected. */
  private async launch(
    start: JvmStart,
    archiveOptions: readonly string[],
    signal: AbortSignal,
  ): Promise<Pick<JvmSpec, 'child' | 'inspectorUrl'> & { channel?: Socket }> {
    const { java, runtime, program, tracer } = start;
    let inspectorUrl: string | undefined;
    const { child, channel: connected } = await launchJvm({
      java,
      runtime,
      program,
      ...ownSettingsOf(start),
      archiveOptions,
      opensDebugger: this.options.opensDebugger,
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
    return { child, channel, inspectorUrl };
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

function ownSettingsOf({ owner, program }: JvmStart): Pick<Launch, 'options' | 'env'> {
  if (!owner) return { options: [], env: {} };
  const {
    settings: { memoryLimitMb, javaOptions = [], env },
    dataDirectory,
  } = owner;
  const heap = memoryLimitMb === undefined ? [] : [`-Xmx${Math.round(memoryLimitMb * HEAP_SHARE)}m`];
  return {
    options: [`-Ddm.data.dir=${pathForJava(dataDirectory, program.folder)}`, ...heap, ...javaOptions],
    env: { ...env, DM_DATA_DIR: dataDirectory },
  };
}

function refusalOf({ output }: SupervisedProcess, java: string, owner: JvmOwner | undefined): Failure {
  const isComplaint = (line: string): boolean =>
    !/^(Picked up |NOTE: |Error occurred during init)/.test(line);
  const evidence = { reason: output.split('\n').find(isComplaint), detail: output };
  return owner
    ? failure('SPDE3141E', { application: owner.name }, evidence)
    : failure('SPDE3083E', { java }, evidence);
}
