import { createReadStream } from 'node:fs';
import { PassThrough } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { Parser, type ReadEntry } from 'tar';
import type { TreeWriter } from './tree-writer';

export async function unpackTarball(archive: string, tree: TreeWriter): Promise<void> {
  const file = createReadStream(archive);
  // Node's own gunzip works off the event loop, which HTTP shares; tar's does not.
  const gunzip = createGunzip();
  const parser = new Parser({ strict: true });
  const entries = new PassThrough({ objectMode: true });
  let current: ReadEntry | undefined;
  const fail = (error: Error): void => {
    const described = new Error(`The tarball is damaged or cut short (${error.message}).`);
    entries.destroy(described);
    current?.destroy(described);
  };
  for (const stream of [file, gunzip]) stream.on('error', fail);
  parser.on('error', fail);
  parser.on('entry', (entry: ReadEntry) => entries.write(entry));
  // The gzip checksum comes after the last entry, so both must have ended.
  let openStreams = 2;
  const noteEnd = (): void => {
    if (--openStreams === 0) entries.end();
  };
  parser.on('end', noteEnd);
  gunzip.on('end', noteEnd);
  file.pipe(gunzip).pipe(parser as unknown as NodeJS.WritableStream);
  try {
    for await (current of entries as AsyncIterable<ReadEntry>) await unpackEntry(current, tree);
  } finally {
    file.destroy();
    gunzip.destroy();
  }
}

async function unpackEntry(entry: ReadEntry, tree: TreeWriter): Promise<void> {
  const { path, type, size, mode = 0, linkpath = '' } = entry;
  if (type === 'File' || type === 'OldFile' || type === 'ContiguousFile') {
    return tree.addFile(path, { size, mode }, entry);
  }
  entry.resume();
  if (type === 'Directory') await tree.addFolder(path);
  else if (type === 'SymbolicLink') await tree.addLink(path, linkpath);
  else if (type === 'Link') await tree.addRepeat(path, linkpath);
}
