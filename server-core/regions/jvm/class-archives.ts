import { randomUUID } from 'node:crypto';
import { readdir } from 'node:fs/promises';
import path from 'node:path';
import pLimit from 'p-limit';
import { reasonOf } from '../../api/failure';
import { cacheKeyOf } from '../../support/cached-folder';
import { makeFolder } from '../../support/files';
import { pause, unlessAborted, within } from '../../support/waiting';
import { ArchiveSlot, removeQuietly } from './archive-slot';
import { DUMP_FILES, dumpClasses } from './dump-classes';
import { ANSWER_MS, type JvmProcess } from './jvm-process';
import type { Toolchain } from './toolchains';

/** The pauses before each look at a JVM's classes. The later looks are for a slow start, and for later deployments. */
const PAUSES_MS = [20_000, 60_000, 600_000];
/** The user's options that choose an archive, that Java won't combine with ours, or that may hide such options. */
const CONFLICTING_OPTION =
  /^(@|-X(share|bootclasspath|verify)|-XX:\S*(Shared|Archive|AOT|Verif|Alignment|CompactStrings|Flags=|OptionsFile)|-Djava\.system\.class\.loader)/;
const SHARED = 'shared';

/**
 * Keeps a class-data archive for the shared JVM, and one for each application that has its own. A JVM maps the classes
 * from there, parsed and verified, and checks each against the class file that it is asked to load. So an archive is
 * never stale, and any failure here costs only speed.
 */
export class ClassArchives {
  private readonly closing = new AbortController();
  private readonly inTurn = pLimit(1);

  constructor(
    private readonly folder: string,
    private readonly trace: (text: string) => void,
  ) {}

  /** `undefined` for a JVM that is to have no archive of ours. The shared JVM has no `application`. */
  slotOf(
    toolchain: Toolchain,
    userOptions: readonly string[],
    application?: string,
  ): ArchiveSlot | undefined {
    if (userOptions.some((option) => CONFLICTING_OPTION.test(option))) return undefined;
    const name = application === undefined ? SHARED : cacheKeyOf(application);
    return new ArchiveSlot(path.join(this.folder, name), toolchain, userOptions);
  }

  /** Looks at the JVM's classes now and then, for as long as it runs. */
  async follow(process: JvmProcess, slot: ArchiveSlot): Promise<void> {
    const ended = new AbortController();
    void process.child.ended.then(() => ended.abort());
    const signal = AbortSignal.any([ended.signal, this.closing.signal]);
    for (const milliseconds of PAUSES_MS) {
      await pause(milliseconds, signal);
      if (signal.aborted) return;
      await this.update(process, slot);
    }
  }

  /** Makes the archive, unless it has nearly all of the JVM's classes. Never fails. */
  update(process: JvmProcess, slot: ArchiveSlot): Promise<void> {
    return this.inTurn(async () => {
      const draft = path.join(this.folder, `draft-${randomUUID()}`);
      await this.dumpIfDue(process, slot, draft).catch((error: unknown) =>
        this.trace(`No archive of classes was made in ${slot.folder}: ${reasonOf(error)}`),
      );
      await removeQuietly([draft]);
    });
  }

  /** Removes the archives of all other applications, and any draft that a kill has left. Never fails. */
  keepOnly(applications: readonly string[]): Promise<void> {
    const kept = new Set([SHARED, ...applications.map((name) => cacheKeyOf(name))]);
    return this.inTurn(async () => {
      const names = await readdir(this.folder).catch(() => []);
      await removeQuietly(
        names.filter((name) => !kept.has(name)).map((name) => path.join(this.folder, name)),
      );
    });
  }

  /** Ends a dump that is under way. */
  async close(): Promise<void> {
    this.closing.abort();
    await this.inTurn(() => undefined);
  }

  private async dumpIfDue({ host }: JvmProcess, slot: ArchiveSlot, draft: string): Promise<void> {
    const { signal } = this.closing;
    const listing = path.join(draft, DUMP_FILES.listing);
    await makeFolder(draft);
    const listed = host.listClasses(listing).then((layoutOptions) => ({ layoutOptions }));
    const answer = await unlessAborted(within(ANSWER_MS, listed), signal);
    if (!answer) throw new Error('The JVM did not list its classes.');
    // A JVM that has refused its archive as damaged runs with none.
    if (!answer.layoutOptions) return slot.discard();
    if (!(await slot.lacksManyOf(listing))) return;
    await makeFolder(slot.folder);
    try {
      await dumpClasses(draft, answer.layoutOptions, slot.toolchain, signal);
      await slot.takeArchive(path.join(draft, DUMP_FILES.archive));
    } finally {
      // A dump that has failed would fail again, and is not tried until the classes change.
      if (!signal.aborted) await slot.takeListing(listing);
    }
  }
}
