import type { CopyOptions } from '../unpack/folder';
import type { TreeWriter } from '../unpack/tree-writer';

export interface Child {
  readonly name: string;
  readonly isFolder: boolean;
}

/** The files of a folder or an archive, read without unpacking. Names are relative and use `/`. */
export interface Contents {
  /** The top-level entries, sorted by name, without system files such as `.git` and `.DS_Store`. */
  children(): Promise<Child[]>;
  /** Every file, outside `node_modules`. */
  list(): Promise<string[]>;
  has(file: string): Promise<boolean>;
  /** The first file whose name matches, outside `node_modules`. */
  find(pattern: RegExp): Promise<string | undefined>;
  /** Returns `undefined` if the file is missing. Throws a TextError if it is over the limit. */
  read(file: string, limit: number): Promise<Buffer | undefined>;
  /** Opens a child that is a folder or a zip, and keeps it open until `use` settles. */
  enter<Result>(child: Child, use: (inner: Contents) => Promise<Result>): Promise<Result>;
  copyTo(tree: TreeWriter, options: CopyOptions): Promise<void>;
}

/** Locates a `Contents`: a path on disk, and the nested children to enter from there. */
export interface Place {
  readonly path: string;
  readonly inner: readonly Child[];
}

const SYSTEM_FILES = /^(\.git|\.DS_Store|\._.*|__MACOSX|Thumbs\.db|desktop\.ini)$/i;

/** Reads a file that is only searched for clues, so one that is missing, damaged or over 1 MB counts as empty. */
export async function readOrEmpty(contents: Contents, file: string): Promise<Buffer> {
  return (await contents.read(file, 2 ** 20).catch(() => undefined)) ?? Buffer.alloc(0);
}

export async function hasAny(contents: Contents, files: readonly string[]): Promise<boolean> {
  for (const file of files) if (await contents.has(file)) return true;
  return false;
}

export function withoutSystemFiles(children: readonly Child[]): Child[] {
  return children
    .filter(({ name }) => !SYSTEM_FILES.test(name))
    .sort((one, other) => (one.name < other.name ? -1 : 1));
}

export function within({ path, inner }: Place, child: Child): Place {
  return { path, inner: [...inner, child] };
}
