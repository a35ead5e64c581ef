import { constants, createWriteStream } from 'node:fs';
import { copyFile, stat } from 'node:fs/promises';
import { dirname } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { Failure, failure, reasonOf } from '../api/failure';
import { ifPresent, isMissing, makeFolder } from '../support/files';
import { untilAborted } from '../support/waiting';
import { overLimit, type ReadContext } from './limits';
import { stampOf } from './stamp';
import { copyFolder } from './unpack/folder';
import { shareFolders } from './unpack/share-folders';
import { TreeWriter } from './unpack/tree-writer';

/** An upload, or a path. If a path has a stamp, the file must still have that stamp after the copy. */
export type Original = OriginalOnDisk | { readonly bytes: AsyncIterable<Uint8Array> };

interface OriginalOnDisk {
  readonly path: string;
  readonly stamp?: string;
  /** The copy may leave this machine, so it keeps no link to outside data. */
  readonly isForArchive?: boolean;
  /** True for an entry of a folder that is not to be copied. */
  readonly isSkipped?: (entry: string) => boolean;
  /** The application's own folder, if `path` is a larger one around that. */
  readonly application?: string;
  /** Subfolders that are unchanged since an earlier copy, and so can be shared with that copy. */
  readonly unchanged?: { readonly copy: string; readonly folders: readonly string[] };
}

export interface CopyTargets {
  /** Where a file goes. */
  readonly archive: string;
  /** Where a folder goes. */
  readonly content: string;
  /** The server's work folder, which is never copied, even if it lies inside the original. */
  readonly workDirectory: string;
  /** The server's other folders, which are not copied either. */
  readonly serverFolders?: readonly string[];
}

export type Copied = 'archive' | 'folder';

/** Copies the original, so that nothing later depends on a file that someone else can change. */
export async function takePrivateCopy(
  original: Original,
  targets: CopyTargets,
  context: ReadContext,
): Promise<Copied> {
  const { location, signal } = context;
  await makeFolder(dirname(targets.archive)).catch((error: unknown) => {
    throw failure('SPDE0047E', { location }, { reason: reasonOf(error) });
  });
  try {
    if ('path' in original) return await copyPath(original, targets, context);
    await pipeline(withinLimit(original.bytes, context), createWriteStream(targets.archive));
    return 'archive';
  } catch (error) {
    signal.throwIfAborted();
    if (error instanceof Failure) throw error;
    throw failure(isMissing(error) ? 'SPDE3008E' : 'SPDE0047E', { location }, { reason: reasonOf(error) });
  }
}

async function copyPath(
  { path, stamp, unchanged, isForArchive, isSkipped, application }: OriginalOnDisk,
  targets: CopyTargets,
  context: ReadContext,
): Promise<Copied> {
  const { location, limits } = context;
  const facts = await ifPresent(stat(path));
  if (!facts) throw failure('SPDE0045E', { location });
  let expected = stamp;
  if (facts.isDirectory()) {
    const present =
      unchanged && (await shareFolders(unchanged.copy, targets.content, unchanged.folders, context.signal));
    await TreeWriter.fill(targets.content, context, (tree) =>
      copyFolder(path, tree, {
        location,
        exclude: targets.workDirectory,
        serverFolders: targets.serverFolders,
        isSkipped: present ? (entry) => present.has(entry) || (isSkipped?.(entry) ?? false) : isSkipped,
        application,
        keepsDataLinks: !isForArchive,
      }),
    );
  } else {
    if (!facts.isFile())
      throw failure('SPDE3000E', { location }, { reason: 'It is not a file or a folder.' });
    if (facts.size > limits.archiveBytes) throw overLimit(context, 'archiveBytes');
    expected ??= await stampOf(path);
    await copyFile(path, targets.archive, constants.COPYFILE_FICLONE);
  }
  if (expected !== undefined && expected !== (await stampOf(path))) throw failure('SPDE3008E', { location });
  return facts.isDirectory() ? 'folder' : 'archive';
}

async function* withinLimit(
  bytes: AsyncIterable<Uint8Array>,
  context: ReadContext,
): AsyncGenerator<Uint8Array> {
  let size = 0;
  for await (const chunk of untilAborted(bytes, context.signal)) {
    size += chunk.length;
    if (size > context.limits.archiveBytes) throw overLimit(context, 'archiveBytes');
    yield chunk;
  }
}
