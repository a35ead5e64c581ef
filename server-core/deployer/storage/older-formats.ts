import { z } from 'zod';
import { freeFolderName } from '../data/folder-names';

const revisionSchema = z.looseObject({
  type: z.unknown(),
  revision: z.unknown(),
  farmEdition: z.unknown().optional(),
  modules: z.array(z.looseObject({ type: z.unknown() })).optional(),
});

const journalSchema = z.looseObject({
  format: z.literal([1, 2, 3]),
  applications: z.array(
    revisionSchema.extend({
      name: z.string(),
      version: z.string(),
      history: z.array(revisionSchema).optional(),
    }),
  ),
});

/**
 * Turns a journal of formats 1 to 3 into format 4, and leaves any other as it is. Formats 2 and 3 only added keys that
 * have defaults. Launch specs need the revisions' files, and `LaunchSpecs` adds them.
 */
export function upgradeJournal(stored: unknown): unknown {
  const older = journalSchema.safeParse(stored).data;
  if (!older) return stored;
  const dataFolders: string[] = [];
  for (const record of older.applications) dataFolders.push(freeFolderName(record, dataFolders));
  const applications = older.applications.map((record, index) => ({
    ...upgradeRevision(record),
    // Not random, so that the id stays the same even if the upgraded journal can't be written.
    id: record.revision,
    dataFolder: dataFolders[index],
    history: record.history?.map(upgradeRevision),
  }));
  return { ...older, format: 4, applications };
}

/** The older formats left to the type what format 4 states. */
function upgradeRevision({ farmEdition, ...record }: z.output<typeof revisionSchema>): object {
  const { type, modules } = record;
  return {
    ...record,
    modules: modules?.map((each) =>
      each.type === 'configuration' ? { ...each, isUnversioned: true } : each,
    ),
    publicationId: farmEdition,
    naming: type === 'node' ? 'npm' : undefined,
    memberSource: type === 'par' ? 'embedded' : type === 'plan' ? 'repository' : undefined,
  };
}
