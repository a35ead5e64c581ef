import { writeFile } from 'node:fs/promises';
import path from 'node:path';
import { reasonOf } from '../api/failure';
import { MavenResolver, type Dependencies, type Resolved } from '../java-tools/maven-resolver';
import type { ToolContext } from '../java-tools/prepare-tool';
import { isSnapshot, textOf, type Coordinates } from '../maven/coordinates';
import { localPathOf, passesChecksum, wrongChecksumOf } from '../maven/local-repository';
import { readMavenSettings, type MavenSettings } from '../maven/settings';
import { isFile, withTemporaryFolder } from '../support/files';

/** A published artifact, or the bytes of a POM. */
export type Pom = Coordinates | Buffer;

/** Remembers what POMs depend on, so that a deployment that is tried again starts no JVM for them. */
export type DependencyCache = Map<string, Dependencies>;

const MOST_CACHED_POMS = 200;

/** The use of Maven by one search or fetch. The resolver is started only if the local repository is not enough. */
export class MavenSession {
  private resolver?: Promise<MavenResolver>;
  private readSettings?: Promise<MavenSettings>;

  constructor(
    readonly context: ToolContext,
    private readonly cache: DependencyCache,
  ) {}

  settings(): Promise<MavenSettings> {
    return (this.readSettings ??= readMavenSettings());
  }

  async dependenciesOf(pom: Pom): Promise<Dependencies> {
    const key = Buffer.isBuffer(pom) ? pom.toString('latin1') : textOf(pom);
    const known = this.cache.get(key);
    if (known) return known;
    const dependencies = await this.ask((resolver) =>
      Buffer.isBuffer(pom)
        ? withFile(pom, (file) => resolver.dependenciesOf(file))
        : resolver.dependenciesOf(pom),
    );
    if (this.cache.size >= MOST_CACHED_POMS) this.cache.clear();
    const mayChange = key.includes('-SNAPSHOT') || dependencies.runtime.some(isSnapshot);
    if (dependencies.faults.length === 0 && !mayChange) this.cache.set(key, dependencies);
    return { ...dependencies, faults: dependencies.faults.map(quoted) };
  }

  /** Gives each artifact's file in the local repository, or a sentence that says why it has none. */
  async resolve(artifacts: readonly Coordinates[]): Promise<Resolved[]> {
    const settings = await this.settings();
    const absent: Coordinates[] = [];
    for (const artifact of artifacts)
      if (isSnapshot(artifact) || !(await isFile(localPathOf(artifact, settings)))) absent.push(artifact);
    const downloads = absent.length > 0 ? await this.ask((resolver) => resolver.resolve(absent)) : [];
    return Promise.all(
      artifacts.map(async (artifact) => {
        const resolved = downloads[absent.indexOf(artifact)] ?? { file: localPathOf(artifact, settings) };
        if ('fault' in resolved) return { fault: quoted(resolved.fault) };
        const isSound = await passesChecksum(artifact, resolved.file, settings);
        return isSound ? resolved : { fault: wrongChecksumOf(artifact, settings) };
      }),
    );
  }

  releaseOf(artifact: Coordinates): Promise<string> {
    return this.ask((resolver) => resolver.releaseOf(artifact));
  }

  async close(): Promise<void> {
    await (await this.resolver?.catch(() => undefined))?.close();
  }

  private async ask<Result>(question: (resolver: MavenResolver) => Promise<Result>): Promise<Result> {
    const rethrow = (prefixed: (reason: string) => string) => (error: unknown) => {
      this.context.signal.throwIfAborted();
      throw new Error(prefixed(reasonOf(error)), { cause: error });
    };
    this.resolver ??= MavenResolver.start(this.context).catch(
      rethrow((reason) => `Cannot run Maven's resolver. ${reason}`),
    );
    return question(await this.resolver).catch(rethrow(quoted));
  }
}

function quoted(reason: string): string {
  return `Maven says: ${reason.replace(/\s+/g, ' ').trim().replace(/\.?$/, '.')}`;
}

function withFile<Result>(pom: Buffer, use: (file: string) => Promise<Result>): Promise<Result> {
  return withTemporaryFolder('dm-pom-', async (folder) => {
    const file = path.join(folder, 'pom.xml');
    await writeFile(file, pom);
    return use(file);
  });
}
