import { EventEmitter } from 'node:events';
import path from 'node:path';
import pLimit from 'p-limit';
import type { DumpCause, DumpInfo } from '../api/dumps';
import { failure, reasonOf } from '../api/failure';
import type { LogCode } from '../api/log-codes/catalogue';
import { detailOf, explain, type Message } from '../api/message';
import { Background } from '../support/waiting';
import type { DumpStore } from './dump-store';
import type { Log, Logger } from './log';
import type { Secrets } from './secrets';

const causes: Partial<Record<LogCode, DumpCause>> = {
  SPKE3000E: 'error',
  SPDE3032E: 'crash',
  SPDE3035E: 'crash',
  SPCC0000E: 'deadlock',
  SPDE0018E: 'resolutionFailure',
  SPDE3060E: 'resolutionFailure',
  SPDE3062E: 'resolutionFailure',
  SPDE0020E: 'startupFailed',
  SPDE0024E: 'startupFailed',
  SPDE0029E: 'startupFailed',
  SPDE3030E: 'startupFailed',
  SPDE3031E: 'startupFailed',
  SPDE3083E: 'startupFailed',
  SPDE3085E: 'startupFailed',
  SPDE3086E: 'crash',
  SPDE3142E: 'startupFailed',
  SPDE0040E: 'startupTimedOut',
};

/**
 * Returns files for a dump by name: text, or data to be written as JSON. A contributor is called at the
 * moment of the failure, before any clean-up.
 */
export type Contributor = (problem: Message | undefined) => Promise<object> | object;

export interface DumpOptions {
  readonly store: DumpStore;
  readonly secrets: Secrets;
  readonly log: Log;
  readonly kept: number;
  readonly repeatSeconds: number;
  /** The last lines of each summary. */
  readonly about: readonly string[];
}

/** Writes a dump for each logged failure that calls for one, and on request. Emits `written` for each. */
export class Dumps extends EventEmitter<{ written: [DumpInfo] }> {
  readonly store: DumpStore;
  count = 0;
  /** Writes heap snapshots into a dump's folder. */
  addSnapshots?: (folder: string) => Promise<void>;
  private readonly contributors = new Map<string, Contributor>();
  /** When each failure last had a dump. A crash loop must not push out the dumps of others. */
  private readonly recent = new Map<string, number>();
  private readonly inTurn = pLimit(1);
  private readonly underWay = new Background(() => undefined);
  private readonly logger: Logger;
  /** The name of each failure's latest dump. */
  private readonly names = new Map<string, string>();
  private lastTime = 0;

  constructor(private readonly options: DumpOptions) {
    super();
    this.store = options.store;
    this.logger = options.log.as('dump');
    options.log.on('message', this.dumpIfNeeded);
  }

  contribute(subject: string, contributor: Contributor): void {
    this.contributors.set(subject, contributor);
  }

  /** Writes a dump. If that fails, the failure is logged before it is thrown. */
  take(cause: DumpCause = 'manual', problem?: Message): Promise<DumpInfo> {
    // The time is part of a dump's name, so no two dumps may have the same time.
    const time = new Date((this.lastTime = Math.max(Date.now(), this.lastTime + 1)));
    const gathered = this.gather(time, cause, problem);
    const written = this.inTurn(async () => this.write(time, cause, await gathered, problem));
    this.underWay.run(written);
    return written;
  }

  /** Adds to the holder's problem the name of the dump that it caused, if any. */
  withDump<Holder extends { readonly problem?: Message }>(holder: Holder): Holder {
    const dump = holder.problem && this.names.get(failureKeyOf(holder.problem));
    return dump ? { ...holder, problem: { ...holder.problem, dump } } : holder;
  }

  idle(): Promise<void> {
    return this.underWay.idle();
  }

  close(): Promise<void> {
    this.options.log.off('message', this.dumpIfNeeded);
    return this.idle();
  }

  private readonly dumpIfNeeded = (problem: Message): void => {
    const cause = causes[problem.code];
    // In a storm of different failures, the later dumps would only push out the first.
    if (!cause || this.inTurn.pendingCount >= this.options.kept / 2) return;
    const now = performance.now();
    for (const [key, time] of this.recent)
      if (now - time >= this.options.repeatSeconds * 1000) this.recent.delete(key);
    const key = failureKeyOf(problem);
    if (this.recent.has(key)) return;
    this.recent.set(key, now);
    void this.take(cause, problem);
  };

  /** A contributor that fails is noted in the summary, and doesn't stop the others. */
  private async gather(
    time: Date,
    cause: DumpCause,
    problem: Message | undefined,
  ): Promise<Map<string, string>> {
    const { secrets, about } = this.options;
    const contributorErrors: string[] = [];
    const contributions = await Promise.all(
      [...this.contributors].map(async ([subject, contribute]) => {
        try {
          return Object.entries(await contribute(problem)).map(
            ([name, content]) =>
              [
                name,
                typeof content === 'string' ? secrets.mask(content) : secrets.maskData(content),
              ] as const,
          );
        } catch (error) {
          contributorErrors.push(`The ${subject} could not be gathered: ${reasonOf(error)}`);
          return [];
        }
      }),
    );
    const paragraphs = [
      [`Time: ${time.toISOString()}`, `Cause: ${cause}`],
      ...paragraphsOf(problem),
      contributorErrors,
      about,
    ];
    const summary = paragraphs
      .flatMap((lines) => (lines.length > 0 ? `${lines.join('\n')}\n` : []))
      .join('\n');
    return new Map([['summary.txt', secrets.mask(summary)], ...contributions.flat()]);
  }

  private async write(
    time: Date,
    cause: DumpCause,
    files: ReadonlyMap<string, string>,
    problem?: Message,
  ): Promise<DumpInfo> {
    const { store, logger } = this;
    try {
      const name = await store.add(time, cause, files);
      await this.addSnapshots?.(path.join(store.directory, name));
      await store.keepLatest(this.options.kept);
      const dump = await store.infoOf(name);
      logger.write('SPFF0002I', { file: dump.folder });
      if (problem) this.names.set(failureKeyOf(problem), name);
      for (const stale of [...this.names.keys()].slice(0, -this.options.kept)) this.names.delete(stale);
      this.count += 1;
      this.emit('written', dump);
      return dump;
    } catch (error) {
      const failed = failure('SPFF0000E', { directory: store.directory }, { reason: reasonOf(error) });
      logger.report(failed.problem);
      throw failed;
    }
  }
}

/** Identifies repeats of a failure. Long numbers are dropped, since ports, ids and times differ each time. */
function failureKeyOf({ code, inserts, reason }: Message): string {
  return JSON.stringify([code, inserts, reason?.replace(/\d{3,}/g, '')]);
}

function paragraphsOf(problem: Message | undefined): string[][] {
  if (!problem) return [['Someone asked for this dump.']];
  const { message, cause, remedy = '' } = explain(problem);
  const detail = detailOf(problem);
  return [[`<${problem.code}> ${message}`], detail ? [detail] : [], [cause, remedy]];
}
