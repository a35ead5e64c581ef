import { EventEmitter } from 'node:events';
import path from 'node:path';
import { failure } from '../../api/failure';
import { message, type Message } from '../../api/message';
import { cacheFolder } from '../../support/user-folders';
import { unlessAborted } from '../../support/waiting';
import { findJava, NoJava, type Java } from './find-java';
import type { KnownJavas } from './known-javas';
import { prepareRuntime } from './runtime';
import { RuntimeCopy, type RuntimeFolders } from './runtime-copy';

/** The deployment that asks for a JVM, for messages and progress. */
export interface JvmRequest {
  readonly location: string;
  readonly signal: AbortSignal;
  readonly onProgress?: (activity: string) => void;
}

/** All that it takes to start a JVM. */
export interface Toolchain extends RuntimeFolders {
  readonly java: Java;
}

export interface ToolchainOptions {
  readonly jvmHost: string;
  /** A packaged build has the runtime here. */
  readonly jvmRuntime: string;
  readonly workFolder: string;
  readonly knownJavas: KnownJavas;
  readonly report: (event: Message) => void;
}

/** Finds Java, and prepares the runtime once however many JVMs wait for it. */
export class Toolchains extends EventEmitter<{ progress: [string] }> {
  private preparing?: Promise<RuntimeFolders>;
  private readonly copy: RuntimeCopy;

  /** `closing` aborts when the server stops. */
  constructor(
    private readonly options: ToolchainOptions,
    private readonly closing: AbortSignal,
  ) {
    super();
    this.setMaxListeners(0);
    this.copy = new RuntimeCopy(path.join(options.workFolder, 'runtime'));
  }

  /** A caller's signal ends only its own wait. */
  async get(
    { location, signal, onProgress = () => undefined }: JvmRequest,
    javaHome?: string,
  ): Promise<Toolchain> {
    this.on('progress', onProgress);
    try {
      const java = await findJava(signal, javaHome, this.options.knownJavas);
      signal.throwIfAborted();
      this.preparing ??= this.prepare(java).finally(() => (this.preparing = undefined));
      return { java, ...(await unlessAborted(this.preparing, signal)) };
    } catch (error) {
      throw error instanceof NoJava ? failure('SPDE3003E', { location }, { reason: error.message }) : error;
    } finally {
      this.off('progress', onProgress);
    }
  }

  async idle(): Promise<void> {
    await this.preparing?.catch(() => undefined);
  }

  /** Call once the JVMs have ended. */
  close(): Promise<void> {
    return this.copy.remove();
  }

  /** The log says only that preparing has begun; each step goes to the callers who wait. */
  private async prepare(java: Java): Promise<RuntimeFolders> {
    const { jvmHost, jvmRuntime, report } = this.options;
    const cache = cacheFolder('jvm');
    let hasBegun = false;
    const onProgress = (activity: string): void => {
      if (!hasBegun) report(message('SPDE3080I', { folder: cache }));
      hasBegun = true;
      this.emit('progress', activity);
    };
    const places = [this.copy.parent, jvmRuntime, cache];
    return this.copy.make(await prepareRuntime({ java, signal: this.closing, jvmHost, places, onProgress }));
  }
}
