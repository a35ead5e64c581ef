import { mkdirSync, mkdtempSync, readdirSync, readFileSync, realpathSync, writeFileSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { buffer } from 'node:stream/consumers';
import { gzipSync } from 'node:zlib';
import { Header, type HeaderData } from 'tar';
import { ZipFile } from 'yazl';

export const projectRoot = path.resolve(import.meta.dirname, '../..');

export type Files = Record<string, string | Buffer>;

export function makeTemporaryFolder() {
  return realpathSync(mkdtempSync(path.join(os.tmpdir(), 'dm-test-')));
}

export function writeFiles(folder: string, files: Files) {
  mkdirSync(folder, { recursive: true });
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    writeFileSync(path.join(folder, name), content);
  }
  return folder;
}

export function readFiles(folder: string): Files {
  const files = readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map(({ parentPath, name }) => path.join(parentPath, name));
  return Object.fromEntries(
    files.map((file) => [path.relative(folder, file).replaceAll(path.sep, '/'), readFileSync(file)]),
  );
}

export function inFolder(folder: string, files: Files): Files {
  return Object.fromEntries(Object.entries(files).map(([name, content]) => [`${folder}/${name}`, content]));
}

/** Stored unless `compress`, so that a test can find and damage an entry's bytes. Any name is allowed. */
export async function zipOf(files: Files, modes: Record<string, number> = {}, { compress = false } = {}) {
  const zip = new ZipFile();
  const names = Object.keys(files);
  // yazl refuses unsafe names, so each goes in under a stand-in of the same length.
  const standIn = (name: string) => `${names.indexOf(name)}~`.padEnd(Buffer.byteLength(name), '~');
  const isUnsafe = (name: string) => /^\/|^\w:|\.\.|\\/.test(name);
  for (const [name, content] of Object.entries(files)) {
    const mode = modes[name] ?? 0o100644;
    zip.addBuffer(Buffer.from(content), isUnsafe(name) ? standIn(name) : name, { compress, mode });
  }
  zip.end();
  let bytes = (await buffer(zip.outputStream)).toString('latin1');
  for (const name of names.filter(isUnsafe)) bytes = bytes.replaceAll(standIn(name), name);
  return Buffer.from(bytes, 'latin1');
}

export function tarballOf(files: Files, extraEntries: HeaderData[] = []) {
  const blockOf = (header: HeaderData, content = Buffer.alloc(0)) => {
    const block = Buffer.alloc(512 + Math.ceil(content.length / 512) * 512);
    new Header({ type: 'File', mode: 0o644, size: content.length, ...header }).encode(block);
    content.copy(block, 512);
    return block;
  };
  const blocks = Object.entries(files).map(([name, content]) =>
    blockOf({ path: name }, Buffer.from(content)),
  );
  return gzipSync(
    Buffer.concat([...blocks, ...extraEntries.map((entry) => blockOf(entry)), Buffer.alloc(1024)]),
  );
}
