import { rmSync } from 'node:fs';
import path from 'node:path';
import { onTestFinished } from 'vitest';
import { makeTemporaryFolder, writeFiles, zipOf, type Files } from './files';

/** A folder that goes when the test ends. */
export function scratch() {
  const folder = makeTemporaryFolder();
  onTestFinished(() => rmSync(folder, { recursive: true, force: true, maxRetries: 5 }));
  return folder;
}

export function folderNamed(name: string, files: Files) {
  return writeFiles(path.join(scratch(), name), files);
}

export function fileNamed(name: string, content: string | Buffer) {
  return path.join(writeFiles(scratch(), { [name]: content }), name);
}

export async function zipNamed(name: string, files: Files, modes?: Record<string, number>) {
  return fileNamed(name, await zipOf(files, modes));
}
