import { EventEmitter } from 'node:events';
import { failure } from '../../api/failure';
import type { TraceLevels } from '../../api/log';
import type { MBeanEvent } from '../../api/mbeans';
import { message, type Message } from '../../api/message';
import type { SessionFunctions } from '../../api/sessions';
import type { Bundle } from '../../osgi/bundle';
import { ASSUMED_PLATFORM } from '../../osgi/system-bundle';
import { cacheFolder } from '../../support/user-folders';
import { unlessAborted } from '../../support/waiting';
import type { RegionDirectory } from '../region-directory';
import { compileBundle, type CompileJob } from './compile';
import { evidenceOf, isFault } from './faults';
import { findJava, NoJava } from './find-java';
import { JvmFolders } from './jvm-folders';
import { JvmProcess, type Tracer } from './jvm-process';
import { launchJvm } from './launch';
import { loggerLevelsFor } from './levels';
import type { Authenticate, BridgedBeans } from './protocol';
import { prepareRuntime } from './runtime';
import { systemBundleOf } from './system-bundle';

const NAME = 'JVM';
/** Time for applications' shutdown hooks; the applications themselves have been stopped by then. */
const EXIT_GRACE_MS = 3000;

export interface JvmOptions {
  readonly jvmHost: string;
  /** A packaged build has the runtime here. */
  readonly jvmRuntime: string;
  readonly workFolder: string;
  /** The working directory, which is never deleted. */
  readonly dataFolder: string;
  readonly directory: RegionDirectory;
  readonly opensDebugger: boolean;
  readonly findsDeadlocks: boolean;
  /** The user's, from osgi.config. */
  readonly frameworkProperties: Readonly<Record<string, string>>;
  readonly authenticate: Authenticate;
  readonly sessions: SessionFunctions;
  readonly tracerOf: (label: { name: string; version: string }) => Tracer;
  readonly traceLevels: () => TraceLevels;
  readonly report: (event: Message) => void;
}

/** The deployment that asks for the JVM, for messages and progress. */
export interface JvmRequest {
  readonly location: string;
  readonly signal: AbortSignal;
  readonly onProgress?: (activity: string) => void;
}

/** The one JVM that all Java applications share. It starts on first use, and again if it has ended. */
export class Jvm extends EventEmitter<{ change: []; notification: [MBeanEvent]; progress: [string] }> {
  /** The running JVM's system bundle after `openFramework`, and an assumed one until then. */
  systemBundle: Bundle = ASSUMED_PLATFORM;
  process?: JvmProcess;
  /** The core's MBeans, which the JMX bridge shows. */
  beans?: BridgedBeans;
  private starting?: Promise<JvmProcess>;
  private described?: JvmProcess;
  private sentLevels?: string;
  private readonly folders: JvmFolders;
  private readonly closing = new AbortController();

  constructor(private readonly options: JvmOptions) {
    super();
    this.setMaxListeners(0);
    this.folders = new JvmFolders(options.dataFolder, options.workFolder, options.report);
  }

  /** Several callers may wait for one start, so a caller's signal ends only its own wait. */
  async open({ location, signal, onProgress = () => undefined }: JvmRequest): Promise<JvmProcess> {
    this.on('progress', onProgress);
    try {
      return await unlessAborted((this.starting ??= this.start()), signal);
    } catch (error) {
      throw error instanceof NoJava ? failure('SPDE3003E', { location }, { reason: error.message }) : error;
    } finally {
      this.off('progress', onProgress);
    }
  }

  /** Starts Equinox too, and makes `systemBundle` the real one. */
  async openFramework(request: JvmRequest): Promise<void> {
    const process = await this.open(request);
    if (this.described === process) return;
    const platform = await unlessAborted(process.host.describePlatform(), request.signal).catch(
      (error: unknown) => {
        request.signal.throwIfAborted();
        throw failure(
          'SPDE3083E',
          { java: process.java.home },
          isFault(error) ? evidenceOf(error) : { detail: process.child.output },
        );
      },
    );
    [this.described, this.systemBundle] = [process, systemBundleOf(platform, process.java.version)];
  }

  async compile(job: CompileJob, request: JvmRequest): Promise<void> {
    const { java, runtime } = await this.open(request);
    await compileBundle(job, runtime, java, request.signal);
  }

  /** Settles once the JVM logs at the levels that the trace and the hosted applications now ask for. */
  readonly updateLevels = async (): Promise<void> => {
    const { process } = this;
    const own = [...(process?.apps.values() ?? [])].map(({ levels = {} }) => levels);
    const levels = loggerLevelsFor([this.options.traceLevels(), ...own]);
    const serialised = JSON.stringify([process?.child.pid, levels]);
    if (serialised === this.sentLevels) return;
    this.sentLevels = serialised;
    await process?.host.setLevels(levels).catch(() => undefined);
  };

  async close(forceStop: AbortSignal): Promise<void> {
    this.closing.abort(failure('SPDE3022W', { location: NAME }));
    const process = await this.starting?.catch(() => undefined);
    await process?.child.stop(EXIT_GRACE_MS, forceStop);
    await process?.gone;
    await this.folders.close();
  }

  private async start(): Promise<JvmProcess> {
    const forget = (): void => {
      this.starting = this.process = undefined;
      this.emit('change');
    };
    try {
      const process = await this.launch();
      this.process = process;
      process
        .on('change', () => this.emit('change'))
        .on('notification', (event) => this.emit('notification', event));
      void process.child.ended.then(forget);
      this.options.directory.add(process, { name: NAME, version: process.java.version });
      this.options.report(message('SPDE3090I', { version: process.java.version, java: process.java.home }));
      await this.updateLevels();
      return process;
    } catch (error) {
      forget();
      throw error;
    }
  }

  private async launch(): Promise<JvmProcess> {
    const { options, folders } = this;
    const { signal } = this.closing;
    const java = await findJava(signal);
    const runtime = await prepareRuntime({
      java,
      signal,
      jvmHost: options.jvmHost,
      places: [options.jvmRuntime, cacheFolder('jvm')],
      onProgress: this.progressReporter(),
    });
    this.emit('progress', 'Starting the JVM');
    const scratch = await folders.open();
    const folder = folders.lasting;
    const tracer = options.tracerOf({ name: NAME, version: String(java.release) });
    let inspectorUrl: string | undefined;
    const { child, channel: connected } = await launchJvm({
      ...options,
      java,
      runtime,
      folder,
      scratch,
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
    if (!channel) {
      const reason = child.output.split('\n', 1).join();
      throw failure('SPDE3083E', { java: java.home }, { reason, detail: child.output });
    }
    const beans = this.beans as BridgedBeans;
    return new JvmProcess({
      java,
      runtime,
      folder,
      scratch,
      child,
      channel,
      inspectorUrl,
      tracer,
      beans,
      authenticate: options.authenticate,
      sessions: options.sessions,
    });
  }

  /** The log says only that preparing the runtime has begun; each step goes to the callers who wait. */
  private progressReporter(): (activity: string) => void {
    let hasBegun = false;
    return (activity) => {
      if (!hasBegun) this.options.report(message('SPDE3080I', { folder: cacheFolder('jvm') }));
      hasBegun = true;
      this.emit('progress', activity);
    };
  }
}
