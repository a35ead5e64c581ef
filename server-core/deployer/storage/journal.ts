import { readFile, rm } from 'node:fs/promises';
import path from 'node:path';
import { z } from 'zod';
import { memberSources, origins } from '../../api/application';
import { describeIssues } from '../../api/contract';
import { failure, reasonOf } from '../../api/failure';
import { runSettingsSchema } from '../../api/run-settings';
import { launchSpecSchema } from '../../runtimes/runtime';
import { ifPresent, isInside, portablePath } from '../../support/files';
import { DurableFile } from './durable-file';
import { upgradeJournal } from './older-formats';

const FORMAT = 4;

const identity = {
  name: z.string(),
  version: z.string(),
  type: z.string(),
  contextPath: z.string().optional(),
};

const revisionSchema = z.object({
  ...identity,
  naming: z.literal('npm').optional(),
  /** Absent only for a revision from an older format whose files could not be read. */
  launch: launchSpecSchema.optional(),
  memberSource: z.enum(memberSources).optional(),
  /** Present for an application that runs on the module system. */
  modules: z
    .array(
      z.object({
        ...identity,
        title: z.string().optional(),
        isJava: z.boolean().optional(),
        isUnversioned: z.boolean().optional(),
      }),
    )
    .readonly()
    .optional(),
  origin: z.enum(origins),
  source: z.discriminatedUnion('kind', [
    z.object({ kind: z.literal('path'), path: z.string() }),
    z.object({ kind: z.literal('upload'), fileName: z.string() }),
  ]),
  deployedAt: z.iso.datetime(),
  /** The name of the revision's folder. */
  revision: z.string().regex(/^[\w-]+$/),
  number: z.int().min(1).default(1),
  isFolder: z.boolean().optional(),
  /** For a project, the name of what its build made. */
  builtFileName: z.string().optional(),
  /** The name of the WAR, if the source is a zip around one. */
  innerFileName: z.string().optional(),
  /** Which of the farm's publications the revision is. */
  publicationId: z.string().optional(),
  /** For a watched folder, the state of the packages that it was copied with. */
  dependencyStamp: z.string().optional(),
  wasRolledBack: z.boolean().optional(),
});

/** An application is its current revision, and what outlasts that. */
const recordSchema = revisionSchema.extend({
  id: z.string(),
  /** The name of the application's folder in the home's `data`. */
  dataFolder: z.string().regex(/^[^./\\][^/\\]*$/),
  /** Why an overlap has gone wrong, so that the next redeploy is a handover from the start. */
  needsHandover: z.string().optional(),
  /** The earlier revisions. The one that ran last comes first. */
  history: z.array(revisionSchema).default([]),
  settings: runSettingsSchema.prefault({}),
  isStopped: z.boolean().optional(),
  /** Set while the source is watched: the state in which the source was last deployed. */
  watchedStamp: z.string().optional(),
});

const journalSchema = z.object({
  format: z.literal(FORMAT),
  applications: z.array(recordSchema),
  pickup: z.record(z.string(), z.string()),
});

export type RevisionRecord = z.output<typeof revisionSchema>;
export type ApplicationRecord = z.output<typeof recordSchema>;

export interface JournalContent {
  /** In the order of their first deployment. */
  readonly applications: readonly ApplicationRecord[];
  /** The stamp last deployed from each pickup path. A stamp outlives an undeploy, so a restart doesn't undo that. */
  readonly pickup: ReadonlyMap<string, string>;
}

/** The revision alone, without what belongs to the application. */
export function currentRevisionOf(record: ApplicationRecord): RevisionRecord {
  return revisionSchema.parse(record);
}

export const EMPTY_JOURNAL: JournalContent = { applications: [], pickup: new Map() };

export class DamagedJournal extends Error {}

/** The deployed applications, in one file that is replaced whole. Paths inside the home are relative, so a home can move. */
export class Journal {
  /** The applications as they were last read or written. */
  applications: readonly ApplicationRecord[] = [];
  private readonly storage: DurableFile;

  constructor(
    readonly file: string,
    private readonly home: string,
  ) {
    this.storage = new DurableFile(file);
  }

  async read(): Promise<JournalContent> {
    const text = await ifPresent(readFile(this.file, 'utf8'));
    if (text === undefined) return EMPTY_JOURNAL;
    const { applications, pickup } = this.parse(text);
    const content = { applications, pickup: new Map(Object.entries(pickup)) };
    const resolved = mapPaths(content, (stored) => path.resolve(this.home, stored));
    this.applications = resolved.applications;
    return resolved;
  }

  async write(content: JournalContent): Promise<void> {
    const { applications, pickup } = mapPaths(content, (absolute) =>
      isInside(this.home, absolute) ? portablePath(this.home, absolute) : absolute,
    );
    try {
      const stored = { format: FORMAT, applications, pickup: Object.fromEntries(pickup) };
      await this.storage.replace(`${JSON.stringify(stored, undefined, 2)}\n`);
      this.applications = content.applications;
    } catch (error) {
      throw failure('SPDE3052E', { file: this.file }, { reason: reasonOf(error) });
    }
  }

  async remove(): Promise<void> {
    await rm(this.file, { force: true });
    this.applications = [];
  }

  removeDrafts(): Promise<void> {
    return this.storage.removeDrafts();
  }

  private parse(text: string): z.output<typeof journalSchema> {
    let stored: unknown;
    try {
      stored = JSON.parse(text);
    } catch (error) {
      throw new DamagedJournal(reasonOf(error));
    }
    const format = z.object({ format: z.number() }).safeParse(stored).data?.format ?? FORMAT;
    if (format > FORMAT) throw failure('SPDE3051E', { file: this.file, format });
    const parsed = journalSchema.safeParse(upgradeJournal(stored));
    if (!parsed.success) throw new DamagedJournal(describeIssues(parsed.error));
    return parsed.data;
  }
}

function mapPaths(
  { applications, pickup }: JournalContent,
  convert: (path: string) => string,
): JournalContent {
  const moved = <Entry extends RevisionRecord>(entry: Entry): Entry =>
    entry.source.kind === 'path'
      ? { ...entry, source: { kind: 'path', path: convert(entry.source.path) } }
      : entry;
  return {
    applications: applications.map((record) => ({ ...moved(record), history: record.history.map(moved) })),
    pickup: new Map([...pickup].map(([location, stamp]) => [convert(location), stamp])),
  };
}
