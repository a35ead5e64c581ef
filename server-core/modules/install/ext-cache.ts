import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { cp, mkdtemp, readFile, writeFile } from 'node:fs/promises';
import path from 'node:path';
import pLimit from 'p-limit';
import { Failure, failure, reasonOf } from '../../api/failure';
import { withPath } from '../../artifacts/contents/folder-contents';
import type { Limits, ReadContext } from '../../artifacts/limits';
import { extBundleNamed } from '../../ext';
import type { ExtDefinition } from '../../ext/definition';
import { EXT_CLASSES, EXT_JAR } from '../../ext/manifests';
import { fileNameOf } from '../../maven/coordinates';
import { fetchArtifacts, pinnedArtifact, type WantedArtifact } from '../../maven/fetch';
import type { Jvm, JvmRequest } from '../../regions/jvm/jvm';
import type { Logger } from '../../serviceability/log';
import { makeCachedFolder } from '../../support/cached-folder';
import { makeFolder, removeTree } from '../../support/files';
import { rename } from '../../support/rename';

/** Extenders and Tomcat look for these as entries of the bundle, and not on its class path. */
const DESCRIPTOR = /^(META-INF\/(spring\.\w+|[^/]*\.tld)|OSGI-INF\/blueprint\/[^/]*\.xml)$/;
const SOURCES = 'src';

export interface ExtCacheOptions {
  readonly folder: string;
  /** Holds the server's own parts of bundles, in a folder for each. */
  readonly sources: string;
  readonly limits: Limits;
  readonly jvm: Pick<Jvm, 'compile'>;
}

export interface ExtRequest extends Omit<JvmRequest, 'signal'> {
  readonly log: Logger;
}

/** The bundles of `ext` as folders. Each is made once for all homes, is named for its content, and appears whole. */
export class ExtCache {
  private readonly inTurn = pLimit(1);
  private readonly closing = new AbortController();

  constructor(private readonly options: ExtCacheOptions) {}

  /** Returns each bundle's folder, by name. Several deployments may come to need the result, so none can cancel it. */
  fetch(names: readonly string[], request: ExtRequest): Promise<Map<string, string>> {
    return this.inTurn(async () => {
      const folders = new Map<string, string>();
      for (const definition of withBuildPath(names))
        folders.set(definition.name, await this.folderOf(definition));
      const missing = [...folders].flatMap(([name, folder]) =>
        existsSync(folder) ? [] : extBundleNamed(name),
      );
      if (missing.length > 0)
        await this.build(missing, folders, request).catch((error: unknown) => {
          const { location } = request;
          throw error instanceof Failure
            ? error
            : failure('SPDE3131E', { location }, { reason: reasonOf(error) });
        });
      return folders;
    });
  }

  async close(): Promise<void> {
    this.closing.abort(failure('SPDE3022W', { location: 'ext' }));
    await this.inTurn(() => undefined);
  }

  private async folderOf({ name, jar, patch, buildPath }: ExtDefinition): Promise<string> {
    const hash = createHash('sha256').update(JSON.stringify([jar, patch, DESCRIPTOR.source]));
    const own = path.join(this.options.sources, name);
    const files = buildPath ? await withPath(own, this.contextOf(own), (contents) => contents.list()) : [];
    for (const file of files.sort()) hash.update(file).update(await readFile(path.join(own, file)));
    return path.join(this.options.folder, `${name}-${hash.digest('hex').slice(0, 16)}`);
  }

  private async build(
    missing: readonly ExtDefinition[],
    folders: ReadonlyMap<string, string>,
    { log, location, onProgress = () => undefined }: ExtRequest,
  ): Promise<void> {
    const { folder, sources, jvm } = this.options;
    const { signal } = this.closing;
    log.write('SPDE3130I', { count: missing.length, location, folder });
    await makeFolder(folder);
    const downloads = await mkdtemp(path.join(folder, 'draft-'));
    try {
      await fetchArtifacts(missing.flatMap(artifactsOf), { folder: downloads, signal, onProgress });
      for (const definition of missing) {
        const { name, buildPath } = definition;
        await makeCachedFolder(folders.get(name) as string, async (draft) => {
          await makeFolder(path.join(draft, EXT_CLASSES));
          for (const artifact of artifactsOf(definition))
            await this.addJar(path.join(downloads, fileNameOf(artifact)), definition, draft);
          if (buildPath) {
            onProgress(`Compiling ${name}`);
            await cp(path.join(sources, name), draft, { recursive: true });
            const classPath = [draft, ...buildPath.map((each) => folders.get(each) as string)].flatMap(
              classPathIn,
            );
            const job = {
              name,
              sources: path.join(draft, SOURCES),
              classPath,
              output: path.join(draft, EXT_CLASSES),
            };
            await jvm.compile(job, { location, signal });
          }
        });
      }
    } finally {
      await removeTree(downloads);
    }
  }

  /** The jar stays packed, so that installing the bundle copies a few files and not thousands. */
  private async addJar(jar: string, { patch }: ExtDefinition, bundle: string): Promise<void> {
    await withPath(jar, this.contextOf(jar), async (contents) => {
      for (const file of await contents.list()) {
        const isPatched = file === patch?.file;
        const bytes = (isPatched || DESCRIPTOR.test(file)) && (await contents.read(file, Infinity));
        if (!bytes) continue;
        if (isPatched) bytes.write(patch.to, bytes.indexOf(patch.from, 0, 'hex'), 'hex');
        const target = path.join(bundle, isPatched ? EXT_CLASSES : '', file);
        await makeFolder(path.dirname(target));
        await writeFile(target, bytes);
      }
    });
    await rename(jar, path.join(bundle, EXT_JAR));
  }

  private contextOf(location: string): ReadContext {
    return { location, limits: this.options.limits, signal: this.closing.signal };
  }
}

/** The definitions, each after those that it is compiled against. */
function withBuildPath(names: readonly string[]): Set<ExtDefinition> {
  return new Set(names.map(extBundleNamed).flatMap((each) => [...withBuildPath(each.buildPath ?? []), each]));
}

function artifactsOf({ jar }: ExtDefinition): WantedArtifact[] {
  return jar ? [pinnedArtifact(jar)] : [];
}

function classPathIn(bundle: string): string[] {
  return [EXT_CLASSES, EXT_JAR].map((entry) => path.join(bundle, entry));
}
