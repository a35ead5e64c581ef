import type { FileRescue } from '../data/file-rescue';
import type { RevisionGraph } from '../revision-graph';
import type { WorkArea } from './work-area';

export type Release = () => Promise<void>;

/** Keeps a revision's files for as long as anything holds it: the journal, a process that drains, or a deployment. */
export class RevisionKeeper {
  private readonly holders = new Map<string, number>();

  constructor(
    private readonly workArea: WorkArea,
    private readonly graph: Pick<RevisionGraph, 'discard'>,
    private readonly rescue: FileRescue,
  ) {}

  /** Call the result once. That call returns when the revisions that nothing else holds are gone. */
  hold(...revisions: string[]): Release {
    for (const id of revisions) this.count(id, 1);
    return async () => {
      for (const id of revisions.filter((each) => this.count(each, -1) === 0)) {
        if (!(await this.rescue.beforeDeletion(id))) continue;
        await this.graph.discard(id);
        await this.workArea.removeRevision(id);
      }
    };
  }

  private count(id: string, change: number): number {
    const holders = (this.holders.get(id) ?? 0) + change;
    if (holders === 0) this.holders.delete(id);
    else this.holders.set(id, holders);
    return holders;
  }
}
