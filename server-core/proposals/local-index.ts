import { readFile, stat } from 'node:fs/promises';
import path from 'node:path';
import { z } from 'zod';
import { withPath } from '../artifacts/contents/folder-contents';
import type { ReadContext } from '../artifacts/limits';
import { readManifest } from '../artifacts/read-manifest';
import type { Coordinates } from '../maven/coordinates';
import { jarAt } from '../maven/local-repository';
import {
  exportsOf,
  nameOf,
  PACKAGE,
  rangeOf,
  versionOf,
  type Bundle,
  type Requirement,
} from '../osgi/bundle';
import { readBundle } from '../osgi/bundle-reader';
import { HeaderReader } from '../osgi/header-reader';
import { Version } from '../osgi/version';
import { EventLoopYielder } from '../support/event-loop-yielder';
import { cacheFolder } from '../support/user-folders';
import { writeCache } from '../support/write-atomically';

/** A jar that exports this is a framework or its API, and must not be installed in one. */
const FRAMEWORK_PACKAGE = 'org.osgi.framework';

const recordSchema = z.object({
  stamp: z.string(),
  /** Absent for a plain jar, and for one that can't be read. */
  bundle: z
    .object({ name: z.string(), version: z.string(), exports: z.record(z.string(), z.string()) })
    .optional(),
});
const cacheSchema = z.record(z.string(), recordSchema);

type JarRecord = z.output<typeof recordSchema>;
type IndexedBundle = NonNullable<JarRecord['bundle']> & { readonly artifact: Coordinates };

/** The bundles in the local Maven repository. A cache spares reading the manifests of unchanged jars again. */
export class LocalIndex {
  private constructor(private readonly bundles: readonly IndexedBundle[]) {}

  static async read(root: string, context: Omit<ReadContext, 'location'>): Promise<LocalIndex> {
    const cacheFile = path.join(cacheFolder('maven'), 'local-index.json');
    const cached = await readFile(cacheFile, 'utf8')
      .then((text) => cacheSchema.parse(JSON.parse(text)))
      .catch((): Record<string, JarRecord> => ({}));
    const { glob } = await import('tinyglobby');
    const [records, bundles] = [new Map<string, JarRecord>(), [] as IndexedBundle[]];
    const yielder = new EventLoopYielder();
    try {
      for (const name of (await glob('**/*.jar', { cwd: root, signal: context.signal })).sort()) {
        context.signal.throwIfAborted();
        const [artifact, file] = [jarAt(name), path.join(root, name)];
        const record = artifact && (await readRecord(cached[file], { ...context, location: file }));
        if (record) records.set(file, record);
        if (record?.bundle && artifact) bundles.push({ ...record.bundle, artifact });
        await yielder.yieldIfDue();
      }
    } finally {
      // A search that runs out of time saves what it has read, so that the next gets further.
      if ([...records].some(([file, record]) => record !== cached[file]))
        await writeCache(cacheFile, {
          ...(context.signal.aborted && cached),
          ...Object.fromEntries(records),
        });
    }
    return new LocalIndex(bundles);
  }

  /** The artifact that is this bundle. */
  identify({ name, version }: Bundle): Coordinates | undefined {
    return this.bundles.find((each) => each.name === name && each.version === version.toString())?.artifact;
  }

  /** The package's own project comes before one that has copied it in, and then the highest version. */
  providersOf(requirement: Requirement): Coordinates[] {
    const { namespace, name = '' } = requirement;
    const offers = this.bundles.flatMap((bundle) => {
      const offered =
        namespace === PACKAGE ? ownValueOf(bundle.exports, name) : bundle.name === name && bundle.version;
      const version = offered ? Version.parse(offered) : undefined;
      if (!version || !rangeOf(requirement).includes(version) || FRAMEWORK_PACKAGE in bundle.exports)
        return [];
      const nameMatch = Math.max(
        ...[bundle.name, bundle.artifact.groupId].map((each) => sharedSegments(each, name)),
      );
      return [{ bundle, nameMatch, version, own: Version.parse(bundle.version) ?? Version.ZERO }];
    });
    return offers
      .sort(
        (one, other) =>
          other.nameMatch - one.nameMatch || other.version.compare(one.version) || other.own.compare(one.own),
      )
      .map(({ bundle }) => bundle.artifact);
  }
}

async function readRecord(
  cached: JarRecord | undefined,
  context: ReadContext,
): Promise<JarRecord | undefined> {
  const stats = await stat(context.location).catch(() => undefined);
  if (!stats) return undefined;
  const stamp = `${stats.size}:${stats.mtimeMs}`;
  if (cached?.stamp === stamp) return cached;
  const bundle = await withPath(context.location, context, async (contents) => {
    const manifest = await readManifest(contents, context);
    if (!manifest?.get('Bundle-SymbolicName')) return undefined;
    const read = readBundle(new HeaderReader(manifest), context.location, 'java');
    const exports = Object.fromEntries(
      exportsOf(read).map((each) => [nameOf(each), versionOf(each).toString()]),
    );
    return { name: read.name, version: read.version.toString(), exports };
  }).catch(() => context.signal.throwIfAborted());
  return { stamp, bundle: bundle ?? undefined };
}

function ownValueOf(values: Readonly<Record<string, string>>, key: string): string | undefined {
  return Object.hasOwn(values, key) ? values[key] : undefined;
}

function sharedSegments(one: string, other: string): number {
  const [segments, others] = [one.split(/[.-]/), other.split('.')];
  const end = segments.findIndex((segment, index) => segment !== others[index]);
  return end < 0 ? segments.length : end;
}
