import { readFile } from 'node:fs/promises';
import path from 'node:path';
import writeFileAtomic from 'write-file-atomic';
import { z } from 'zod';
import { applicationTypes, origins } from '../api/application';
import { describeIssues } from '../api/contract';
import { failure, reasonOf } from '../api/failure';
import { ifPresent, isInside } from '../support/files';

const FORMAT = 2;

const identity = {
  name: z.string(),
  version: z.string(),
  type: z.enum(applicationTypes),
  contextPath: z.string().optional(),
};

const recordSchema = z.object({
  ...identity,
  /** Present for what runs on the module system. */
  modules: z
    .array(z.object({ ...identity, title: z.string().optional() }))
    .readonly()
    .optional(),
  origin: z.enum(origins),
  source: z.discriminatedUnion('kind', [
    z.object({ kind: z.literal('path'), path: z.string() }),
    z.object({ kind: z.literal('upload'), fileName: z.string() }),
  ]),
  deployedAt: z.iso.datetime(),
  revision: z.string().regex(/^[\w-]+$/),
});

const journalSchema = z.object({
  /** Format 1 is the same without `modules`. */
  format: z.literal([1, FORMAT]),
  applications: z.array(recordSchema),
  pickup: z.record(z.string(), z.string()),
});

export type ApplicationRecord = z.output<typeof recordSchema>;

export interface JournalContent {
  /** In the order of their first deployment. */
  readonly applications: readonly ApplicationRecord[];
  /** The stamp last deployed from each pickup path. It outlives an undeploy, so a restart doesn't undo that. */
  readonly pickup: ReadonlyMap<string, string>;
}

export const EMPTY_JOURNAL: JournalContent = { applications: [], pickup: new Map() };

export class DamagedJournal extends Error {}

/** What is deployed, in one file that is replaced whole. Paths inside the home are relative, so a home can move. */
export class Journal {
  constructor(
    readonly file: string,
    private readonly home: string,
  ) {}

  async read(): Promise<JournalContent> {
    const text = await ifPresent(readFile(this.file, 'utf8'));
    if (text === undefined) return EMPTY_JOURNAL;
    const { applications, pickup } = this.parse(text);
    const content = { applications, pickup: new Map(Object.entries(pickup)) };
    return mapPaths(content, (stored) => path.resolve(this.home, stored));
  }

  async write(content: JournalContent): Promise<void> {
    const { applications, pickup } = mapPaths(content, (absolute) =>
      isInside(this.home, absolute) ? path.relative(this.home, absolute).split(path.sep).join('/') : absolute,
    );
    try {
      const stored = { format: FORMAT, applications, pickup: Object.fromEntries(pickup) };
      await writeFileAtomic(this.file, `${JSON.stringify(stored, undefined, 2)}\n`);
    } catch (error) {
      throw failure('SPDE3052E', { file: this.file }, { reason: reasonOf(error) });
    }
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
    const parsed = journalSchema.safeParse(stored);
    if (!parsed.success) throw new DamagedJournal(describeIssues(parsed.error));
    return parsed.data;
  }
}

function mapPaths(
  { applications, pickup }: JournalContent,
  convert: (path: string) => string,
): JournalContent {
  return {
    applications: applications.map((record) =>
      record.source.kind === 'path'
        ? { ...record, source: { kind: 'path', path: convert(record.source.path) } }
        : record,
    ),
    pickup: new Map([...pickup].map(([location, stamp]) => [convert(location), stamp])),
  };
}
