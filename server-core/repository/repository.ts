import { EventEmitter } from 'node:events';
import { reasonOf } from '../api/failure';
import { message, type Message } from '../api/message';
import type { RepositoryOverview } from '../api/repository';
import type { Limits } from '../artifacts/limits';
import { JAR_NAME, ZIP_NAME } from '../artifacts/modular/recognise';
import { EventLoopYielder } from '../support/event-loop-yielder';
import { pause } from '../support/waiting';
import type { ChainLink } from './chain';
import { warningOfDuplicate } from './duplicates';
import { extSnapshot } from './ext-snapshot';
import { FileIndex, type IndexedFile } from './file-index';
import { findMatches } from './find-matches';
import { RepositorySnapshot } from './snapshot';

const SWEEP_MS = 1000;
/** Sweeping a big repository may take up this share of the time, and no more. */
const SWEEP_DUTY = 1 / 30;

interface FoundFile {
  readonly file: IndexedFile;
  readonly repository: string;
}

export interface RepositoryOptions {
  readonly chain: readonly ChainLink[];
  readonly limits: Limits;
  readonly report: (warning: Message) => void;
  /** True if `ext` lies behind the chain, as it does in a home. */
  readonly hasExt: boolean;
  /** Where the index is cached. If absent, nothing is written to disk. */
  readonly cacheFile?: string;
}

/**
 * The chain of repositories, as it is on disk. The chain is polled in sweeps, not watched, because a Maven
 * repository has more folders than the system lets a user watch. A caller that needs the latest state calls
 * `current`.
 */
export class Repository extends EventEmitter<{ change: [] }> {
  /** Rises with each change of content. */
  changeCount = 0;
  /** The repository as of the last sweep. */
  snapshot: RepositorySnapshot;
  /** A change to the chain takes effect at the next sweep. */
  chain: readonly ChainLink[];
  private found: readonly FoundFile[] = [];
  private sweepMs = 0;
  private lastSweep: Promise<unknown>;
  private nextSweep?: Promise<RepositorySnapshot>;
  private watching?: Promise<void>;
  private readonly index: FileIndex;
  private readonly warned = new Set<string>();
  private readonly closing = new AbortController();

  constructor(private readonly options: RepositoryOptions) {
    super();
    const { limits, report, cacheFile } = options;
    this.chain = options.chain;
    this.snapshot = new RepositorySnapshot([], options.hasExt ? extSnapshot : undefined);
    this.index = new FileIndex({ limits, report, signal: this.closing.signal });
    this.lastSweep = cacheFile === undefined ? Promise.resolve() : this.index.load(cacheFile);
  }

  get skipped(): RepositoryOverview['skipped'] {
    const unread = this.found.flatMap(({ file: { path, parsed, fault }, repository }) => {
      const reason = 'It has no Bundle-SymbolicName.';
      const plainJar = JAR_NAME.test(path) ? path : undefined;
      const problem =
        fault ??
        (!parsed && ZIP_NAME.test(path) && message('SPOP3003W', { file: path }, { reason, plainJar }));
      return problem ? { path, repository, problem } : [];
    });
    const duplicated = this.snapshot.duplicates.map(({ kept, dropped: { path, repository } }) => {
      const reason = `'${kept.listing.name}' version ${kept.listing.version} is already in '${kept.path}'.`;
      return { path, repository, problem: message('SPOP3003W', { file: path }, { reason }) };
    });
    return [...unread, ...duplicated];
  }

  /**
   * Returns a snapshot with every change that was made before the call. Concurrent callers share one sweep.
   */
  current(): Promise<RepositorySnapshot> {
    if (this.nextSweep) return this.nextSweep;
    const sweep = this.lastSweep.then(() => {
      this.nextSweep = undefined;
      return this.sweep();
    });
    this.lastSweep = sweep.catch(() => undefined);
    return (this.nextSweep = sweep);
  }

  watch(onError: (error: unknown) => void): void {
    const { signal } = this.closing;
    const keepSweeping = async (): Promise<void> => {
      while (!signal.aborted) {
        await this.current().catch(onError);
        await pause(Math.max(SWEEP_MS, this.sweepMs / SWEEP_DUTY), signal);
      }
    };
    this.watching ??= keepSweeping();
  }

  async close(): Promise<void> {
    this.closing.abort();
    await Promise.all([this.watching, this.lastSweep]);
  }

  private async sweep(): Promise<RepositorySnapshot> {
    const { cacheFile } = this.options;
    const start = performance.now();
    const found = await this.scanChain();
    if (this.closing.signal.aborted) return this.snapshot;
    const files = found.map(({ file }) => file);
    const isAsBefore = ({ file, repository }: FoundFile, index: number): boolean =>
      file === this.found[index]?.file && repository === this.found[index].repository;
    if (found.length === this.found.length && found.every(isAsBefore)) {
      this.sweepMs = performance.now() - start;
      return this.snapshot;
    }
    this.found = found;
    this.index.keepOnly(files);
    this.snapshot = new RepositorySnapshot(
      found.flatMap(({ file: { path, stamp, parsed }, repository }) =>
        parsed ? [{ path, stamp, repository, ...parsed }] : [],
      ),
      this.snapshot.ext,
    );
    this.changeCount += 1;
    await this.warnOfDuplicates();
    if (cacheFile !== undefined) await this.index.save(cacheFile);
    this.emit('change');
    return this.snapshot;
  }

  /** A file that several patterns match belongs to the first. */
  private async scanChain(): Promise<FoundFile[]> {
    const owners = new Map<string, string>();
    for (const { name, pattern } of this.chain)
      for (const path of await findMatches(pattern, this.warnOfFolder))
        if (!owners.has(path)) owners.set(path, name);
    const found: FoundFile[] = [];
    const yielder = new EventLoopYielder();
    for (const [path, repository] of owners) {
      if (this.closing.signal.aborted) break;
      const file = await this.index.lookUp(path);
      if (file) found.push({ file, repository });
      await yielder.yieldIfDue();
    }
    return found;
  }

  private readonly warnOfFolder = (directory: string, error: unknown): void => {
    if (this.isFirstWarning(directory))
      this.options.report(message('SPOP3001W', { directory }, { reason: reasonOf(error) }));
  };

  private async warnOfDuplicates(): Promise<void> {
    for (const duplicate of this.snapshot.duplicates) {
      const warning =
        this.isFirstWarning(`${duplicate.kept.stamp} ${duplicate.dropped.stamp}`) &&
        (await warningOfDuplicate(duplicate));
      if (warning) this.options.report(warning);
    }
  }

  private isFirstWarning(key: string): boolean {
    return !this.warned.has(key) && Boolean(this.warned.add(key));
  }
}
