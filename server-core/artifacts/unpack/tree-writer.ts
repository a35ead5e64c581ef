import { constants, linkSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { chmod, copyFile, realpath, stat, symlink, unlink, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { failure, type Failure } from '../../api/failure';
import { EventLoopYielder } from '../../support/event-loop-yielder';
import { isInside, makeFolder } from '../../support/files';
import { overLimit, type ReadContext } from '../limits';
import { WriteQueue } from './write-queue';

/** A file up to this size is copied synchronously, in half the time that `copyFile` takes. */
const LARGEST_SYNC_COPY = 256 * 1024;

interface Link {
  readonly entry: string;
  readonly file: string;
  readonly target: string;
}

interface OutsideLink {
  readonly file: string;
  readonly target: string;
  readonly isFolder: boolean;
}

export interface FileStats {
  readonly size: number;
  readonly mode: number;
}

/**
 * Writes an artifact's entries inside `root` and within the limits. Only the folders that are shared with an
 * earlier copy bypass this class.
 */
export class TreeWriter {
  private entries = 0;
  private bytes = 0;
  private readonly folders = new Map<string, Promise<unknown>>();
  private readonly links: Link[] = [];
  private readonly outsideLinks: OutsideLink[] = [];
  private readonly yielder = new EventLoopYielder();
  private readonly writes = new WriteQueue();
  /** Aborts when the deployment is cancelled or a write has failed. */
  readonly signal: AbortSignal;

  private constructor(
    private readonly root: string,
    private readonly context: ReadContext,
  ) {
    this.signal = AbortSignal.any([context.signal, this.writes.failed]);
  }

  /** However `addEntries` ends, nothing is still being written once this settles. */
  static async fill(
    root: string,
    context: ReadContext,
    addEntries: (tree: TreeWriter) => Promise<void>,
  ): Promise<void> {
    const tree = new TreeWriter(root, context);
    try {
      await addEntries(tree);
    } finally {
      await tree.idle();
    }
    tree.signal.throwIfAborted();
    await tree.makeFolder(root);
    await tree.makeLinks();
  }

  /** Settles when the background writes have ended. A reader awaits this before it closes their source. */
  idle(): Promise<void> {
    return this.writes.idle();
  }

  async addFolder(entry: string): Promise<void> {
    await this.makeFolder(this.checkAndResolve(entry, 0));
    await this.yielder.yieldIfDue();
  }

  /** The caller must make sure that `content` is no longer than `size`. */
  addFile(entry: string, { size, mode }: FileStats, content: AsyncIterable<Buffer>): Promise<void> {
    const options = { mode: usableMode(mode), signal: this.signal };
    return this.write(entry, size, (file) => writeFile(file, content, options));
  }

  /** Writes a small file synchronously. */
  addBytes(entry: string, mode: number, bytes: Buffer): Promise<void> {
    return this.write(entry, bytes.length, (file) => writeFileSync(file, bytes, { mode: usableMode(mode) }));
  }

  /** With `isShared` the copy is a hard link where the disk allows, so the original must never change. */
  addCopy(entry: string, { size, mode }: FileStats, original: string, isShared = false): Promise<void> {
    return this.write(entry, size, async (file) => {
      if (isShared && succeeds(() => linkSync(original, file))) return;
      const kept = mode & 0o200 ? mode & 0o777 : usableMode(mode);
      if (size <= LARGEST_SYNC_COPY) return writeFileSync(file, readFileSync(original), { mode: kept });
      await copyFile(original, file, constants.COPYFILE_FICLONE);
      await chmod(file, kept);
    });
  }

  /** Copies an earlier entry under a new name, for a tarball's hard link. */
  async addDuplicate(entry: string, earlierEntry: string): Promise<void> {
    const earlier = this.resolve(earlierEntry);
    await this.idle();
    await this.addCopy(entry, await stat(earlier), earlier);
  }

  async addLink(entry: string, target: string): Promise<void> {
    const file = this.checkAndResolve(entry, 0);
    if (isRooted(target) || !isInside(this.root, path.resolve(path.dirname(file), target))) {
      throw this.escapeFailure(entry);
    }
    await this.makeFolder(path.dirname(file));
    this.links.push({ entry, file, target });
  }

  /** Links to an absolute `target`, such as a folder of data. No archive's entry may lead here. */
  async addOutsideLink(entry: string, target: string, isFolder: boolean): Promise<void> {
    const file = this.checkAndResolve(entry, 0);
    await this.makeFolder(path.dirname(file));
    this.outsideLinks.push({ file, target, isFolder });
  }

  /** Links come last so that nothing is ever written through one. */
  private async makeLinks(): Promise<void> {
    for (const { file, target } of this.links) {
      const stats = await stat(path.resolve(path.dirname(file), target)).catch(() => undefined);
      // Windows lets anyone make a junction, but not a link. Other systems ignore the type.
      await symlink(target, file, stats?.isDirectory() ? 'junction' : 'file');
    }
    // Each link looked safe alone, but a chain of them can still climb out.
    const realRoot = await realpath(this.root);
    for (const { entry, file } of this.links) {
      const destination = await realpath(file).catch(() => undefined);
      if (destination === undefined) await unlink(file);
      else if (!isInside(realRoot, destination)) throw this.escapeFailure(entry);
    }
    for (const { file, target, isFolder } of this.outsideLinks)
      await symlink(target, file, isFolder ? 'junction' : 'file');
  }

  private async write(
    entry: string,
    size: number,
    writeTo: (file: string) => void | Promise<void>,
  ): Promise<void> {
    const file = this.checkAndResolve(entry, size);
    await this.yielder.yieldIfDue();
    await this.writes.begin(file, () => this.makeFolder(path.dirname(file)).then(() => writeTo(file)));
  }

  private checkAndResolve(entry: string, size: number): string {
    const { limits } = this.context;
    this.signal.throwIfAborted();
    if (++this.entries > limits.entries) throw overLimit(this.context, 'entries');
    this.bytes += size;
    if (this.bytes > limits.unpackedBytes) throw overLimit(this.context, 'unpackedBytes');
    return this.resolve(entry);
  }

  private resolve(entry: string): string {
    const segments = entry.split(/[\\/]/);
    if (isRooted(entry) || segments.includes('..') || entry.includes('\0')) throw this.escapeFailure(entry);
    return path.join(this.root, ...segments);
  }

  private makeFolder(folder: string): Promise<unknown> {
    const made =
      this.folders.get(folder) ??
      (succeeds(() => mkdirSync(folder)) ? Promise.resolve() : makeFolder(folder));
    this.folders.set(folder, made);
    return made;
  }

  private escapeFailure(entry: string): Failure {
    return failure('SPDE3001E', { entry, location: this.context.location });
  }
}

/** True if the name is absolute on any operating system, so that an archive is judged the same everywhere. */
function isRooted(name: string): boolean {
  return /^([\\/]|[a-z]:)/i.test(name);
}

function usableMode(mode: number): number {
  return mode & 0o111 ? 0o755 : 0o644;
}

function succeeds(attempt: () => unknown): boolean {
  try {
    attempt();
    return true;
  } catch {
    return false;
  }
}
