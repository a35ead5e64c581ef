/** The list of the files that a revision came with, which tells them from the files that its application writes. */
import { readFile } from 'node:fs/promises';
import path from 'node:path';
import { z } from 'zod';
import { portablePath } from '../../support/files';
import { writeAtomically } from '../../support/write-atomically';

const FILE = 'files.json';
/** The area of the revision's own top folder. */
export const TOP = '.';

export const entrySchema = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('folder') }),
  z.object({ kind: z.literal('link'), target: z.string() }),
  z.object({
    kind: z.literal('file'),
    size: z.number(),
    mtimeMs: z.number(),
    /** Absent for a file that is too big to read at each deployment, or that no application could change. */
    hash: z.string().optional(),
    /** In a guessed list: the application may have written the file. */
    isUncertain: z.boolean().optional(),
  }),
]);

const ownerSchema = z.object({ name: z.string(), type: z.string(), dataFolder: z.string() });

const storedSchema = z.object({
  owner: ownerSchema,
  /** Milliseconds since 1970. */
  madeAt: z.number(),
  /** False if the revision runs no code. Its list then serves only to notice damage. */
  isWritable: z.boolean(),
  /** An earlier release left the revision, and the list was made from its files' times. */
  isGuessed: z.boolean().optional(),
  areas: z.array(
    z.object({ name: z.string(), folder: z.string(), entries: z.array(z.tuple([z.string(), entrySchema])) }),
  ),
});

export type Entry = z.output<typeof entrySchema>;
export type Owner = z.output<typeof ownerSchema>;

/** A folder in which a revision's code may write: its own top folder, or one of its bundles. */
export interface Area {
  /** The same in each revision of the application, and safe as a folder's name. */
  readonly name: string;
  readonly folder: string;
  /** By their path in the folder, with `/`. */
  readonly entries: Map<string, Entry>;
}

export interface FileList extends Omit<z.output<typeof storedSchema>, 'areas'> {
  readonly areas: readonly Area[];
}

export function topAreaOf({ areas }: FileList): Area | undefined {
  return areas.find(({ name }) => name === TOP);
}

export function fileListIn(revisionFolder: string): string {
  return path.join(revisionFolder, FILE);
}

/** `undefined` if the revision has no list that can be read. */
export async function readFileList(revisionFolder: string): Promise<FileList | undefined> {
  const stored = await readJson(fileListIn(revisionFolder), storedSchema);
  const areas = stored?.areas.map(({ name, folder, entries }) => ({
    name,
    folder: path.resolve(revisionFolder, folder),
    entries: new Map(entries),
  }));
  return stored && areas && { ...stored, areas };
}

/** The list is synced, since it must outlast the power cut whose damage it is to show. */
export function writeFileList(revisionFolder: string, list: FileList): Promise<void> {
  const areas = list.areas.map(({ name, folder, entries }) => ({
    name,
    folder: portablePath(revisionFolder, folder),
    entries: [...entries],
  }));
  return writeAtomically(fileListIn(revisionFolder), JSON.stringify({ ...list, areas }));
}

/** `undefined` if the file is missing, or is not what the schema expects. */
export async function readJson<Value>(file: string, schema: z.ZodType<Value>): Promise<Value | undefined> {
  try {
    return schema.parse(JSON.parse(await readFile(file, 'utf8')));
  } catch {
    return undefined;
  }
}
