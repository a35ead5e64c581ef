import type { CopyOptions } from '../unpack/folder';
import type { TreeWriter } from '../unpack/tree-writer';

export interface Child {
  readonly name: string;
  readonly isFolder: boolean;
}

/** What a folder or an archive holds, read where it lies. Names are relative and use `/`. */
export interface Contents {
  /** What is at its top, by name, without the litter that file managers leave. */
  children(): Promise<Child[]>;
  /** Every file, outside `node_modules`. */
  list(): Promise<string[]>;
  has(file: string): Promise<boolean>;
  /** The first file whose name matches, outside `node_modules`. */
  find(pattern: RegExp): Promise<string | undefined>;
  /** `undefined` if it is not there. Throws a TextError if it is over the limit. */
  read(file: string, limit: number): Promise<Buffer | undefined>;
  /** Goes into a child that is a folder or a zip, for as long as `use` takes. */
  enter<Result>(child: Child, use: (inner: Contents) => Promise<Result>): Promise<Result>;
  copyTo(tree: TreeWriter, options: CopyOptions): Promise<void>;
}

/** Where some contents are: a path on disk, and the children to enter from there. */
export interface Place {
  readonly path: string;
  readonly inner: readonly Child[];
}

const SYSTEM_FILES = /^(\.git|\.DS_Store|\._.*|__MACOSX|Thumbs\.db|desktop\.ini)$/i;

export function withoutSystemFiles(children: readonly Child[]): Child[] {
  return children
    .filter(({ name }) => !SYSTEM_FILES.test(name))
    .sort((one, other) => (one.name < other.name ? -1 : 1));
}

export function within({ path, inner }: Place, child: Child): Place {
  return { path, inner: [...inner, child] };
}
