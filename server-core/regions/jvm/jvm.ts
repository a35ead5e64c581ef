import { failure } from '../../api/failure';
import type { TraceLevels } from '../../api/log';
import { message } from '../../api/message';
import type { Bundle } from '../../osgi/bundle';
import { ASSUMED_PLATFORM, withExtras } from '../../osgi/system-bundle';
import { unlessAborted } from '../../support/waiting';
import type { RegionLabel } from '../region-directory';
import { compileBundle, type CompileJob } from './compile-bundle';
import { evidenceOf, isFault } from './faults';
import { HostProcess } from './host-process';
import { hostProgramOf } from './host-program';
import { JvmFolders } from './jvm-folders';
import type { JvmLauncher, JvmOwner } from './jvm-launcher';
import type { JvmProcess, Tracer } from './jvm-process';
import { systemBundleOf } from './system-bundle';
import { Toolchains, type JvmRequest, type Toolchain, type ToolchainOptions } from './toolchains';

export type { JvmRequest };

const NAME = 'JVM';

export interface JvmOptions extends ToolchainOptions {
  readonly launcher: JvmLauncher;
  /** The working directory, which is never deleted. */
  readonly dataFolder: string;
  readonly findsDeadlocks: boolean;
  /** The user's, from osgi.config. */
  readonly frameworkProperties: Readonly<Record<string, string>>;
  readonly tracerOf: (label: RegionLabel) => Tracer;
  readonly traceLevels: () => TraceLevels;
}

export interface OwnHost {
  readonly owner: JvmOwner;
  readonly tracer: Tracer;
  readonly javaVersionSuffix: string;
}

/**
 * The JVMs that run the host. One is shared: it starts on first use, and again if it has ended. A WAR's own has the same
 * working directory, so that the WAR still finds its files after a change of settings.
 */
export class Jvm {
  /** The shared JVM's system bundle after `openFramework`, and an assumed one until then. */
  systemBundle: Bundle;
  /** The shared JVM. */
  process?: JvmProcess;
  readonly launcher: JvmLauncher;
  readonly toolchains: Toolchains;
  private starting?: Promise<HostProcess>;
  private described?: JvmProcess;
  private readonly hosts = new Set<HostProcess>();
  private readonly folders: JvmFolders;
  private readonly closing = new AbortController();

  constructor(private readonly options: JvmOptions) {
    this.launcher = options.launcher;
    this.systemBundle = assumedPlatformWith(options.frameworkProperties);
    this.toolchains = new Toolchains(options, this.closing.signal);
    this.folders = new JvmFolders(options.dataFolder, options.workFolder, options.report);
  }

  /** Several callers may wait for one start, so a caller's signal ends only its own wait. */
  async open(request: JvmRequest): Promise<HostProcess> {
    if (!this.starting) {
      const toolchain = await this.toolchains.get(request);
      request.onProgress?.('Starting the JVM');
      this.starting ??= this.startShared(toolchain);
    }
    return unlessAborted(this.starting, request.signal);
  }

  /** Starts the shared JVM ahead of need. A failure is left for the application that needs it to meet and report. */
  openEarly(): void {
    this.open({ location: NAME, signal: this.closing.signal }).catch(() => undefined);
  }

  /** The caller stops the result. */
  async openOwn(own: OwnHost, request: JvmRequest): Promise<HostProcess> {
    const toolchain = await this.toolchains.get(request, own.owner.settings.env.JAVA_HOME);
    return this.startHost(toolchain, request.signal, own);
  }

  /** Starts Equinox too, and makes `systemBundle` the real one. */
  async openFramework(request: JvmRequest): Promise<void> {
    const { process } = await this.open(request);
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
    const { java, runtime } = (await this.open(request)).process;
    await compileBundle(job, runtime, java, request.signal);
  }

  readonly updateLevels = async (only?: HostProcess): Promise<void> => {
    const levels = this.options.traceLevels();
    await Promise.all((only ? [only] : [...this.hosts]).map((host) => host.updateLevels(levels)));
  };

  async close(forceStop: AbortSignal): Promise<void> {
    this.closing.abort(failure('SPDE3022W', { location: NAME }));
    await Promise.all([this.starting?.catch(() => undefined), this.toolchains.idle()]);
    await Promise.all([...this.hosts].map((host) => host.stop(forceStop)));
    await Promise.all([this.folders.close(), this.toolchains.close()]);
  }

  private async startShared(toolchain: Toolchain): Promise<HostProcess> {
    const forget = (): void => (this.starting = this.process = undefined);
    try {
      const host = await this.startHost(toolchain, this.closing.signal);
      const { java, child } = (this.process = host.process);
      void child.ended.then(forget);
      this.options.report(message('SPDE3090I', { version: java.version, java: java.home }));
      await this.updateLevels(host);
      return host;
    } catch (error) {
      forget();
      throw error;
    }
  }

  private async startHost(toolchain: Toolchain, signal: AbortSignal, own?: OwnHost): Promise<HostProcess> {
    const { folders } = this;
    const { findsDeadlocks, frameworkProperties, tracerOf } = this.options;
    const scratch = await folders.open();
    try {
      const program = await hostProgramOf({
        runtime: toolchain.runtime,
        agents: toolchain.agents,
        folder: folders.lasting,
        scratch,
        findsDeadlocks,
        frameworkProperties,
        isShared: !own,
        javaVersionSuffix: own?.javaVersionSuffix ?? '',
      });
      const tracer = own?.tracer ?? tracerOf({ name: NAME, version: String(toolchain.java.release) });
      const process = await this.launcher.start({ ...toolchain, program, tracer, owner: own?.owner }, signal);
      const released = process.gone.then(() => folders.release(scratch)).then(() => this.hosts.delete(host));
      const host: HostProcess = new HostProcess(process, folders.lasting, scratch, released);
      this.hosts.add(host);
      return host;
    } catch (error) {
      await folders.release(scratch);
      throw error;
    }
  }
}

function assumedPlatformWith(properties: JvmOptions['frameworkProperties']): Bundle {
  try {
    return withExtras(ASSUMED_PLATFORM, properties);
  } catch {
    // Equinox reports a malformed property as it starts.
    return ASSUMED_PLATFORM;
  }
}
