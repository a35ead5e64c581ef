import { createWriteStream } from 'node:fs';
import { lstat, readdir, readlink, rm, stat } from 'node:fs/promises';
import path from 'node:path';
import { pipeline } from 'node:stream/promises';
import { ZipFile } from 'yazl';
import { failure, reasonOf } from '../api/failure';
import type { Message } from '../api/message';
import { withoutExtension } from '../artifacts/context-path';
import type { Limits } from '../artifacts/limits';
import type { FindMember } from '../artifacts/modular/module-collector';
import { takePrivateCopy } from '../artifacts/private-copy';
import { MANIFEST } from '../artifacts/read-manifest';
import { kinds } from '../kinds';
import { ifPresent, isInside, makeFolder, portablePath, withTemporaryFolder } from '../support/files';
import { rename } from '../support/rename';

export interface PackOptions {
  /** If this is left out, the archive goes beside the folder. */
  readonly output?: string;
  readonly limits: Limits;
  readonly findMember: FindMember;
}

/** Builds the archive that deploys as the folder does. A folder that could not be deployed is refused. */
export async function pack(
  folder: string,
  { output, limits, findMember }: PackOptions,
): Promise<{ archive: string; warnings: readonly Message[] }> {
  const context = { location: folder, limits, signal: new AbortController().signal };
  if ((await ifPresent(stat(folder)))?.isDirectory() === false)
    throw failure(
      'SPDE3000E',
      { location: folder },
      {
        reason: 'Only a folder can be packed.',
        remedy: 'Name the folder that holds the sources. A file can be deployed as it is.',
      },
    );
  return withTemporaryFolder('dm-pack-', async (workDirectory) => {
    const content = path.join(workDirectory, 'content');
    const folderName = path.basename(folder);
    await kinds.inspectFolder(folder, folderName, context);
    await takePrivateCopy(
      { path: folder, isForArchive: true },
      { content, workDirectory, archive: path.join(workDirectory, 'archive') },
      context,
    );
    const { artifact } = await kinds.describe(content, folderName, context, findMember);
    const { archiveName = `${withoutExtension(folderName)}.zip`, warnings = [] } = artifact;
    const archive = output ?? path.join(path.dirname(folder), archiveName);
    if (isInside(folder, archive))
      throw failure(
        'SPCN3005E',
        { location: archive },
        { reason: 'That is the folder being packed, or lies in it. Name another place with --output.' },
      );
    await writeArchive(content, archive);
    return { archive, warnings };
  });
}

async function writeArchive(content: string, archive: string): Promise<void> {
  const partial = `${archive}.part`;
  try {
    await makeFolder(path.dirname(archive));
    const zip = new ZipFile();
    for (const name of await entryNamesIn(content)) await addEntry(zip, path.join(content, name), name);
    zip.end();
    await pipeline(zip.outputStream, createWriteStream(partial));
    await rename(partial, archive);
  } catch (error) {
    await rm(partial, { force: true }).catch(() => undefined);
    throw failure('SPCN3005E', { location: archive }, { reason: reasonOf(error) });
  }
}

/** Lists the manifest first, because Java's stream reader finds it only at the front. */
async function entryNamesIn(folder: string): Promise<string[]> {
  const entries = await readdir(folder, { recursive: true, withFileTypes: true });
  const names = entries.map((entry) => portablePath(folder, path.join(entry.parentPath, entry.name)));
  const rankOf = (name: string): number => [MANIFEST, 'META-INF'].indexOf(name);
  return names.sort().sort((one, other) => rankOf(other) - rankOf(one));
}

async function addEntry(zip: ZipFile, file: string, name: string): Promise<void> {
  const facts = await lstat(file);
  const { mode, mtime } = facts;
  if (facts.isDirectory()) zip.addEmptyDirectory(name, { mtime });
  else if (facts.isSymbolicLink()) zip.addBuffer(Buffer.from(await readlink(file)), name, { mode, mtime });
  else zip.addFile(file, name);
}
