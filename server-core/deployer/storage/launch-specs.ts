import { locationOf } from '../../api/application';
import type { Limits, ReadContext } from '../../artifacts/limits';
import type { LaunchSpec } from '../../runtimes/runtime';
import { revisionsOf } from './history';
import type { JournalContent, RevisionRecord } from './journal';
import type { WorkArea } from './work-area';

/** Works out from its files how a revision runs, for the journal formats that did not say. */
export type ReadOlderRevision = (
  record: RevisionRecord,
  content: string,
  context: ReadContext,
) => Promise<LaunchSpec>;

/** Gives a launch spec to the revisions that journal formats 1 to 3 left without one. */
export class LaunchSpecs {
  constructor(
    private readonly workArea: WorkArea,
    private readonly readOlderRevision: ReadOlderRevision,
    private readonly limits: Limits,
  ) {}

  /** Throws if the revision has no spec and its files can't be read. */
  async of(record: RevisionRecord): Promise<LaunchSpec> {
    if (record.launch) return record.launch;
    const context = {
      location: locationOf(record.source),
      limits: this.limits,
      signal: new AbortController().signal,
    };
    return this.readOlderRevision(record, this.workArea.revision(record.revision).content, context);
  }

  /** Journals the missing specs. A revision whose files can't be read stays without one, and its start says why. */
  async complete(content: JournalContent): Promise<JournalContent> {
    if (content.applications.flatMap(revisionsOf).every(({ launch }) => launch)) return content;
    const applications = [];
    for (const record of content.applications) {
      const history = await Promise.all(record.history.map((each) => this.withSpec(each)));
      applications.push({ ...(await this.withSpec(record)), history });
    }
    const completed = { applications, pickup: content.pickup };
    // A full or read-only disk must not keep the applications down. The next change writes the journal, or says why not.
    await this.workArea.journal.write(completed).catch(() => undefined);
    return completed;
  }

  private async withSpec<Entry extends RevisionRecord>(record: Entry): Promise<Entry> {
    return { ...record, launch: await this.of(record).catch(() => undefined) };
  }
}
