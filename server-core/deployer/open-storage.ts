import type { DataFolders } from './data/data-folders';
import type { FileRescue } from './data/file-rescue';
import type { RevisionFileStore } from './data/revision-file-store';
import { holdsDataSince } from './data/revision-files';
import type { RevisionGraph } from './revision-graph';
import { EMPTY_JOURNAL, type JournalContent, type RevisionRecord } from './storage/journal';
import type { LaunchSpecs } from './storage/launch-specs';
import type { Revision, WorkArea } from './storage/work-area';

export interface StorageDependencies {
  readonly workArea: WorkArea;
  readonly specs: LaunchSpecs;
  readonly files: RevisionFileStore;
  readonly rescue: FileRescue;
  readonly dataFolders: DataFolders;
  readonly graph: RevisionGraph;
}

/** Upgrades what an earlier release has stored, and clears up after a kill. A clean start forgets all but the data. */
export async function openStorage(
  stored: JournalContent,
  isCleanStart: boolean,
  { workArea, specs, files, rescue, dataFolders, graph }: StorageDependencies,
): Promise<JournalContent> {
  let content = await specs.complete(stored);
  if (isCleanStart) {
    for (const application of content.applications) await files.guessMissingLists(application);
    await workArea.journal.remove();
    content = EMPTY_JOURNAL;
  }
  // Files are saved before the graph is restored, which removes the bundles that no listed revision has.
  await removeUnlisted(content, workArea, rescue);
  await restoreGraph(graph, content, workArea);
  for (const application of content.applications) {
    await files.guessMissingLists(application);
    // A kill just after a deployment may have left the kept files that it had taken up.
    const data = dataFolders.named(application.dataFolder);
    if (data.hasKeptFiles()) await data.setKeptAside().catch(() => undefined);
  }
  return content;
}

/** The revision that held an application's data last comes first, so that its files are the ones that are kept. */
async function removeUnlisted(
  content: JournalContent,
  workArea: WorkArea,
  rescue: FileRescue,
): Promise<void> {
  const sinceOf = ({ folder }: Revision): number => holdsDataSince(folder) ?? 0;
  const unlisted = (await workArea.listUnlisted(content)).sort((one, other) => sinceOf(other) - sinceOf(one));
  for (const { id } of unlisted) if (await rescue.beforeDeletion(id)) await workArea.removeRevision(id);
}

async function restoreGraph(
  graph: RevisionGraph,
  { applications }: JournalContent,
  workArea: WorkArea,
): Promise<void> {
  const withModules = (records: readonly RevisionRecord[]): Revision[] =>
    records.filter(({ modules }) => modules).map(({ revision }) => workArea.revision(revision));
  await graph.restore(withModules(applications), withModules(applications.flatMap(({ history }) => history)));
  // An application that is wired to a stopped one must not wait for that one to start.
  for (const { isStopped, revision } of applications) if (isStopped) graph.commit(revision);
}
