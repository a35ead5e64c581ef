import { statSync } from 'node:fs';
import { readdir, stat } from 'node:fs/promises';
import path from 'node:path';
import type { TraceLevels } from '../../api/log';
import { cacheKeyOf } from '../../support/cached-folder';
import { ifPresent } from '../../support/files';
import { CompiledPages } from './compiled-pages';
import type { JvmProcess } from './jvm-process';
import { loggerLevelsFor } from './levels';
import type { WebApplication } from './protocol';

/** Time for applications' shutdown hooks; the applications themselves have been stopped by then. */
const EXIT_GRACE_MS = 3000;

export interface Libraries {
  /** The folder itself, for its classes and resources, and then its jars. */
  readonly classPath: readonly string[];
  /** The names of the jars that were replaced or removed after this JVM had opened them. */
  readonly stale: readonly string[];
}

/** A JVM that runs the host, and what the core has told it. */
export class HostProcess {
  private sentLevels?: string;
  /** The size and time of each jar in `lib`, as it was when the JVM first got it. */
  private readonly libraryStamps = new Map<string, string>();

  constructor(
    readonly process: JvmProcess,
    /** The lasting working directory. */
    readonly folder: string,
    readonly scratch: string,
    /** Settles once the JVM has ended and its scratch folder is gone. */
    private readonly released: Promise<unknown>,
  ) {}

  /** Settles once the JVM logs at the levels that the trace and the hosted applications now ask for. */
  async updateLevels(global: TraceLevels): Promise<void> {
    const { apps, host } = this.process;
    const levels = loggerLevelsFor([global, ...[...apps.values()].map((app) => app.levels ?? {})]);
    const serialised = JSON.stringify(levels);
    if (serialised === this.sentLevels) return;
    this.sentLevels = serialised;
    await host.setLevels(levels).catch(() => undefined);
  }

  async listLibraries(folder: string): Promise<Libraries> {
    const names = await ifPresent(readdir(folder));
    const stamps = new Map<string, string>();
    for (const name of (names ?? []).filter((each) => /\.jar$/i.test(each)).sort()) {
      const stats = await ifPresent(stat(path.join(folder, name)));
      if (stats?.isFile()) stamps.set(name, `${stats.size} ${stats.mtimeMs}`);
    }
    const known = this.libraryStamps;
    for (const [name, stamp] of stamps) if (!known.has(name)) known.set(name, stamp);
    return {
      classPath: names ? [folder, ...[...stamps.keys()].map((name) => path.join(folder, name))] : [],
      stale: [...known.keys()].filter((name) => stamps.get(name) !== known.get(name)),
    };
  }

  /** The compiled JSPs that are kept in `folder`, for as long as Java, Tomcat, `lib` and the default settings stay the same. */
  compiledPagesOf(application: WebApplication, folder: string): CompiledPages {
    const { tomcat, libraries, defaultWebXml, defaultContextXml, workFolder } = application;
    const { java, runtime } = this.process;
    const stamps = [...libraries, defaultWebXml, defaultContextXml].map((file) => {
      const stats = file === undefined ? undefined : statSync(file, { throwIfNoEntry: false });
      return [file, stats?.size, stats?.mtimeMs];
    });
    return new CompiledPages(folder, workFolder, cacheKeyOf(java.stamp, runtime, tomcat, stamps));
  }

  async stop(forceStop?: AbortSignal): Promise<void> {
    await this.process.child.stop(EXIT_GRACE_MS, forceStop);
    await this.released;
  }
}
