import { constants, linkSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { chmod, copyFile, realpath, stat, symlink, unlink, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { failure, type Failure } from '../../api/failure';
import { EventLoopYielder } from '../../support/event-loop-yielder';
import { errorCode, isInside, makeFolder } from '../../support/files';
import { overLimit, type ReadContext, type Written } from '../limits';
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
  private readonly written: Written;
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
    this.written = context.written ?? { entries: 0, bytes: 0 };
    this.signal = AbortSignal.any([context.signal, this.writes.failed]);
  }

  /** However `addEntries` ends, nothing is still being written once this settles. */
  static async fill<Result>(
    root: string,
    context: ReadContext,
    addEntries: (tree: TreeWriter) => Promise<Result>,
  ): Promise<Result> {
    const tree = new TreeWriter(root, context);
    const result = await addEntries(tree).finally(() => tree.idle());
    tree.signal.throwIfAborted();
    await tree.makeFolder(root);
    await tree.makeLinks();
    return result;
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
    const refused = new Set<Link>();
    for (const link of this.links) {
      const stats = await stat(targetOf(link)).catch(() => undefined);
      // Windows lets anyone make a junction, but not a link. Other systems ignore the type.
      await symlink(link.target, link.file, stats?.isDirectory() ? 'junction' : 'file').catch(
        (error: unknown) => {
          if (errorCode(error) !== 'EPERM') throw error;
          refused.add(link);
        },
      );
    }
    // Each link looked safe alone, but a chain of them can still climb out.
    const realRoot = await realpath(this.root);
    for (const { entry, file } of this.links.filter((link) => !refused.has(link))) {
      const destination = await realpath(file).catch(() => undefined);
      if (destination === undefined) await unlink(file);
      else if (!isInside(realRoot, destination)) throw this.escapeFailure(entry);
    }
    await this.copyInPlaceOf([...refused], realRoot);
    for (const { file, target, isFolder } of this.outsideLinks)
      await symlink(target, file, isFolder ? 'junction' : 'file');
  }

  /** A link may lead to another that is copied later, so the rounds go on for as long as one copies something. */
  private async copyInPlaceOf(links: readonly Link[], realRoot: string): Promise<void> {
    const waiting: Link[] = [];
    for (const link of links) {
      const original = await realpath(targetOf(link)).catch(() => undefined);
      if (original === undefined) waiting.push(link);
      else if (!isInside(realRoot, original)) throw this.escapeFailure(link.entry);
      else await this.addCopy(link.entry, await stat(original), original).then(() => this.idle());
      this.signal.throwIfAborted();
    }
    if (waiting.length > 0 && waiting.length < links.length) await this.copyInPlaceOf(waiting, realRoot);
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
    if (++this.written.entries > limits.entries) throw overLimit(this.context, 'entries');
    this.written.bytes += size;
    if (this.written.bytes > limits.unpackedBytes) throw overLimit(this.context, 'unpackedBytes');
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

function targetOf({ file, target }: Link): string {
  return path.resolve(path.dirname(file), target);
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
