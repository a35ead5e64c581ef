/** Imports and exports dumps. Heap snapshots are left out: they are huge, and mask no secrets. */
import path from 'node:path';
import { buffer } from 'node:stream/consumers';
import type { DumpFiles } from '../api/dumps';
import { failure, reasonOf } from '../api/failure';
import { withPath } from '../artifacts/contents/folder-contents';
import type { Limits } from '../artifacts/limits';

const TEXT_FILE = /^[^.].*\.(txt|json|log|properties)$/;
const SUMMARY = 'summary.txt';
const MAX_BYTES = 128 * 2 ** 20;

/** Reads a dump's text files from a folder or a zip, at whatever depth the summary is. */
export async function readDumpFiles(location: string, limits: Limits): Promise<DumpFiles> {
  try {
    return await withPath(
      location,
      { location, limits, signal: new AbortController().signal },
      async (contents) => {
        const names = await contents.list();
        const summary = names.find((name) => path.posix.basename(name) === SUMMARY);
        if (summary === undefined) throw new Error(`It has no ${SUMMARY}, so it is not a dump.`);
        const files: [string, string][] = [];
        let bytesLeft = MAX_BYTES;
        for (const name of names) {
          const { dir, base } = path.posix.parse(name);
          const bytes =
            dir === path.posix.parse(summary).dir && TEXT_FILE.test(base)
              ? await contents.read(name, bytesLeft)
              : undefined;
          if (bytes) files.push([base, new TextDecoder().decode(bytes)]);
          bytesLeft -= bytes?.length ?? 0;
        }
        return Object.fromEntries(files);
      },
    );
  } catch (error) {
    throw failure('SPFF3001E', { file: location }, { reason: reasonOf(error) });
  }
}

export async function zipDump(name: string, files: DumpFiles): Promise<Buffer> {
  const { ZipFile } = await import('yazl');
  const zip = new ZipFile();
  for (const [file, text] of Object.entries(files)) zip.addBuffer(Buffer.from(text), `${name}/${file}`);
  zip.end();
  return buffer(zip.outputStream);
}
