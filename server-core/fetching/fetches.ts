import { randomUUID } from 'node:crypto';
import { failure } from '../api/failure';
import type { FetchInfo } from '../api/fetching';
import type { TaskContext } from '../proposals/bundle-finder';

interface Tracked {
  info: FetchInfo;
  readonly cancel: () => void;
}

/** The fetches and searches that are under way outside deployments, so that clients can follow and cancel them. */
export class Fetches {
  private readonly tracked = new Set<Tracked>();

  constructor(private readonly onChange: () => void) {}

  list(): FetchInfo[] {
    return [...this.tracked].map(({ info }) => info);
  }

  async track<Result>(
    id: string | undefined,
    artifact: string,
    work: (task: TaskContext) => Promise<Result>,
  ): Promise<Result> {
    const controller = new AbortController();
    const fetch: Tracked = {
      info: { id: id ?? randomUUID() },
      cancel: () => controller.abort(failure('SPOP3009W', { artifact })),
    };
    const onProgress = (activity?: string): void => {
      fetch.info = { ...fetch.info, activity };
      this.onChange();
    };
    this.tracked.add(fetch);
    onProgress();
    try {
      return await work({ signal: controller.signal, onProgress });
    } finally {
      this.tracked.delete(fetch);
      this.onChange();
    }
  }

  cancel(id: string): void {
    for (const fetch of this.tracked) if (fetch.info.id === id) fetch.cancel();
  }
}
