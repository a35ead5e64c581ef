/**
 * Keeps what V8 has compiled of our own programs between runs, which halves the time that they take to load.
 * Node's `enableCompileCache` does the same, but only from Node 22.
 */
import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import Module, { createRequire } from 'node:module';
import path from 'node:path';
import { deserialize, serialize } from 'node:v8';
import { Script } from 'node:vm';
import { crc32 } from 'node:zlib';
import { cacheFolder } from './user-folders';

type Compile = (this: Module, source: string, file: string, ...rest: unknown[]) => unknown;
type Wrapper = (...parameters: unknown[]) => unknown;
/** Compiled code by file name. A chunk's name has a hash of its content, so an entry can't go stale. */
type Entries = Map<string, Buffer>;

const CHECKSUM_BYTES = 4;

let save: (() => void) | undefined;

/** Call this before the chunks in `folder` are loaded. A cache that is missing or damaged only costs time. */
export function useCodeCache(folder: string): void {
  const file = path.join(
    cacheFolder('code'),
    `${path.basename(folder)}-${process.versions.v8}-${process.arch}`,
  );
  const entries = readEntries(file);
  const compiled = new Map<string, Script>();
  const prototype = Module.prototype as Module & { _compile: Compile };
  const compileAsUsual = prototype._compile;
  prototype._compile = function (source, filename, ...rest): unknown {
    if (path.dirname(filename) !== folder) return compileAsUsual.call(this, source, filename, ...rest);
    const name = path.basename(filename);
    const script = new Script(Module.wrap(source), { filename, cachedData: entries.get(name) });
    if (script.cachedDataRejected !== false) compiled.set(name, script);
    const run = script.runInThisContext() as Wrapper;
    return run.call(this.exports, this.exports, createRequire(filename), this, filename, folder);
  };
  save = () => {
    if (compiled.size === 0) return;
    for (const [name, script] of compiled) entries.set(name, script.createCachedData());
    compiled.clear();
    writeEntries(file, new Map([...entries].filter(([name]) => existsSync(path.join(folder, name)))));
  };
}

/**
 * Call this after the work that should be quick next time, since V8 compiles a function at its first call.
 */
export function saveCodeCache(): void {
  try {
    save?.();
  } catch {
    // The folder may be read-only, or the disk full.
  }
}

function readEntries(file: string): Entries {
  try {
    const bytes = readFileSync(file);
    const content = bytes.subarray(CHECKSUM_BYTES);
    // V8 does not check what it is given, and would crash on damage.
    if (bytes.readUInt32BE() === crc32(content)) return deserialize(content) as Entries;
  } catch {
    // There is no usable cache yet.
  }
  return new Map();
}

function writeEntries(file: string, entries: Entries): void {
  const content = serialize(entries);
  const checksum = Buffer.alloc(CHECKSUM_BYTES);
  checksum.writeUInt32BE(crc32(content));
  const temporary = `${file}.${process.pid}`;
  mkdirSync(path.dirname(file), { recursive: true, mode: 0o700 });
  try {
    writeFileSync(temporary, Buffer.concat([checksum, content]));
    renameSync(temporary, file);
  } finally {
    rmSync(temporary, { force: true });
  }
}
