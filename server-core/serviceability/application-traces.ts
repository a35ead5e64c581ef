/** Finds an application's traces on disk, where they stay after a failed deployment or an undeploy. */
import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { text } from 'node:stream/consumers';
import { asWord } from './log';
import { listApplicationTraces, traceFileIn } from './log-files';

const HEAD_BYTES = 2048;

/** The traces of all the application's versions, with the one that was written last at the end. */
export async function tracesOf(directory: string, name: string): Promise<string[]> {
  const own: string[] = [];
  // The folder `shop-2-1` may be shop's or shop-2's, so the name is taken from the first line.
  for (const { path } of await listApplicationTraces(directory, name)) {
    const head = await text(createReadStream(path, { end: HEAD_BYTES })).catch(() => '');
    if (/^\[[^\]]*] (\S+) /.exec(head)?.[1] === asWord(name)) own.push(path);
  }
  return byLastWrite(own);
}

/** The trace of one version, which runtimes spell in different ways, such as `1.0.0` and `1`. */
export async function traceOf(
  directory: string,
  name: string,
  spellings: readonly string[],
): Promise<string | undefined> {
  return (await byLastWrite(spellings.map((version) => traceFileIn(directory, { name, version })))).at(-1);
}

async function byLastWrite(files: readonly string[]): Promise<string[]> {
  const found = await Promise.all(
    files.map((file) =>
      stat(file).then(
        ({ mtimeMs }) => [{ file, mtimeMs }],
        () => [],
      ),
    ),
  );
  return found
    .flat()
    .sort((one, other) => one.mtimeMs - other.mtimeMs)
    .map(({ file }) => file);
}
