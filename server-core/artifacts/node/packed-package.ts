import { createReadStream } from 'node:fs';
import { PassThrough } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { createGunzip } from 'node:zlib';
import type { ReadEntry } from 'tar';
import { z } from 'zod';
import { describeIssues } from '../../api/contract';
import { reasonOf } from '../../api/failure';
import { readHead } from '../../support/files';
import { parseJson } from '../../support/json';
import { checkSize, decodeText, TextError } from '../../support/text';
import { DamagedArchive } from '../unpack/damaged-archive';

export const TARBALL_NAME = /\.(tgz|tar|tar\.gz)$/i;
/** A package's name becomes a folder in node_modules, so it must not be a path. */
export const PACKAGE_NAME = /^(@[\w~-][\w.~-]*\/)?[\w~-][\w.~-]*$/;

const summarySchema = z.object({
  name: z.string().optional(),
  version: z.string().optional(),
  dependencies: z.record(z.string(), z.string()).default({}),
});

export type PackageSummary = z.output<typeof summarySchema>;

export function parsePackageSummary(bytes: Buffer): PackageSummary {
  const parsed = summarySchema.safeParse(parseJson(decodeText(bytes)));
  if (!parsed.success) throw new TextError(describeIssues(parsed.error));
  return parsed.data;
}

/** The package.json of an `npm pack` tarball, read without unpacking the rest. */
export async function readPackedPackageJson(tarball: string, limit: number): Promise<Buffer | undefined> {
  const { Parser } = await import('tar');
  const parser = new Parser({ strict: true });
  const found = new AbortController();
  let size = 0;
  let bytes: Buffer | undefined;
  parser.on('entry', (entry: ReadEntry) => {
    if (!/^(\.\/)?([^/]+\/)?package\.json$/.test(entry.path)) return entry.resume();
    size = entry.size;
    if (size > limit) return found.abort();
    entry
      .concat()
      .then((content) => (bytes ??= content))
      .then(
        () => found.abort(),
        () => undefined,
      );
  });
  try {
    const isGzip = (await readHead(tarball, 2)) === '\x1f\x8b';
    await pipeline(
      createReadStream(tarball),
      isGzip ? createGunzip() : new PassThrough(),
      parser as unknown as NodeJS.WritableStream,
      {
        signal: found.signal,
      },
    );
  } catch (error) {
    if (!found.signal.aborted)
      throw new DamagedArchive(`The tarball is damaged or cut short (${reasonOf(error)}).`);
  }
  checkSize(size, limit);
  return bytes;
}
