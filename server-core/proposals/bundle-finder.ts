import pLimit from 'p-limit';
import { failure } from '../api/failure';
import type { ToolContext } from '../java-tools/prepare-tool';
import type { Resolution } from '../resolver/wiring';
import { Background, unlessAborted } from '../support/waiting';
import { BundleSearch, isWorthSearching, type ResolveWith, type SearchResult } from './bundle-search';
import { Candidates, type BundleOrigins } from './candidates';
import { MavenSession, type DependencyCache } from './maven-session';

/** Each search may start a JVM, and one drop may have dozens of bundles that fail. */
const MOST_SEARCHES = 2;

/** Cancels a search or a fetch, and hears of its progress. */
export type TaskContext = Pick<ToolContext, 'signal' | 'onProgress'>;

export interface BundleFinderOptions extends Pick<ToolContext, 'toolSources' | 'limits'> {
  /** The limit on a search that the user has not asked for. With 0 there are no such searches. */
  readonly searchSeconds: number;
}

/** A resolution, with the means to try it again on more bundles. */
export interface SearchSubject extends BundleOrigins {
  readonly resolution: Resolution;
  readonly resolveWith: ResolveWith;
}

export interface SearchRequest extends SearchSubject, TaskContext {
  /** The user has asked for the missing bundles, so no time limit applies. */
  readonly isAskedFor?: boolean;
}

/** Looks for the bundles that a resolution lacks. It downloads into Maven's local repository, and never into ours. */
export class BundleFinder {
  private readonly inTurn = pLimit(MOST_SEARCHES);
  private readonly cache: DependencyCache = new Map();
  private readonly closing = new AbortController();
  private readonly sessions = new Background(() => undefined);

  constructor(private readonly options: BundleFinderOptions) {}

  /** `undefined` if the search has neither found a bundle nor met a fault. */
  async search(request: SearchRequest): Promise<SearchResult | undefined> {
    const { resolution, isAskedFor, signal, onProgress } = request;
    if (!isWorthSearching(resolution) || (!isAskedFor && this.options.searchSeconds === 0)) return undefined;
    onProgress('Looking for the missing bundles');
    const result = await unlessAborted(
      this.inTurn(() => this.searchInTime(request)),
      signal,
    );
    const { bundles, faults } = result.proposal;
    return bundles.length + faults.length > 0 ? result : undefined;
  }

  /** The session's process has ended by the time the result settles. */
  withSession<Result>(
    { signal, onProgress }: TaskContext,
    use: (session: MavenSession) => Promise<Result>,
  ): Promise<Result> {
    const { toolSources, limits } = this.options;
    const context = {
      toolSources,
      limits,
      onProgress,
      signal: AbortSignal.any([signal, this.closing.signal]),
    };
    const session = new MavenSession(context, this.cache);
    const result = use(session).finally(() => session.close());
    this.sessions.run(result);
    return result;
  }

  async close(): Promise<void> {
    this.closing.abort(failure('SPOP3009W', { artifact: 'the missing bundles' }));
    await this.sessions.idle();
  }

  private async searchInTime(request: SearchRequest): Promise<SearchResult> {
    const { resolution, resolveWith, isAskedFor, signal, onProgress } = request;
    signal.throwIfAborted();
    const { searchSeconds } = this.options;
    const deadline = new AbortController();
    const timer = isAskedFor ? undefined : setTimeout(() => deadline.abort(), searchSeconds * 1000);
    try {
      return await this.withSession(
        { signal: AbortSignal.any([signal, deadline.signal]), onProgress },
        (session) => new BundleSearch(new Candidates(session, request), resolveWith).run(resolution),
      );
    } catch (error) {
      if (!deadline.signal.aborted) throw error;
      const fault = `The search for bundles was given up after ${searchSeconds} seconds. Another try goes on from there, and 'deploy --fetch' has no limit.`;
      return {
        chosen: [],
        proposal: {
          bundles: [],
          unsupplied: resolution.isResolved ? [] : resolution.problems,
          faults: [fault],
        },
      };
    } finally {
      clearTimeout(timer);
    }
  }
}
