import { createReadStream } from 'node:fs';
import { PassThrough, type Duplex } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { Parser, type ReadEntry } from 'tar';
import { untilAborted } from '../../support/waiting';
import type { TreeWriter } from './tree-writer';

export async function unpackTarball(archive: string, tree: TreeWriter, isGzip: boolean): Promise<void> {
  const file = createReadStream(archive);
  // Node's own gunzip works off the event loop, which HTTP shares; tar's does not.
  const gunzip: Duplex = isGzip ? createGunzip() : new PassThrough();
  const parser = new Parser({ strict: true });
  const entries = new PassThrough({ objectMode: true });
  parser.on('entry', (entry: ReadEntry) => entries.write(entry));

  // An entry that is being read is not told when the stream behind it breaks.
  const broken = new AbortController();
  const signal = AbortSignal.any([tree.signal, broken.signal]);
  const noteBreak = (error: Error): void =>
    broken.abort(new Error(`The tarball is damaged or cut short (${error.message}).`));
  for (const stream of [file, gunzip]) stream.on('error', noteBreak);
  parser.on('error', noteBreak);

  // The gzip checksum comes after the last entry, so both must have ended.
  let openStreams = 2;
  const noteEnd = (): void => {
    if (--openStreams === 0) entries.end();
  };
  parser.on('end', noteEnd);
  gunzip.on('end', noteEnd);

  file.pipe(gunzip).pipe(parser as unknown as NodeJS.WritableStream);
  try {
    for await (const entry of untilAborted<ReadEntry>(entries, signal))
      await unpackEntry(entry, tree, signal);
  } finally {
    await tree.idle();
    file.destroy();
    gunzip.destroy();
  }
}

async function unpackEntry(entry: ReadEntry, tree: TreeWriter, signal: AbortSignal): Promise<void> {
  const { path, type, size, mode = 0, linkpath = '' } = entry;
  if (type === 'File' || type === 'OldFile' || type === 'ContiguousFile') {
    return tree.addFile(path, { size, mode }, untilAborted(entry, signal));
  }
  entry.resume();
  if (type === 'Directory') await tree.addFolder(path);
  else if (type === 'SymbolicLink') await tree.addLink(path, linkpath);
  else if (type === 'Link') await tree.addDuplicate(path, linkpath);
}
