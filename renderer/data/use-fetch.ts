import { useId, useState } from 'react';
import type { ParamsOf, ServerMethods } from '../../server-core/api/contract';
import type { Fetched } from '../../server-core/api/fetching';
import type { Message } from '../../server-core/api/message';
import { backend } from '../backend';
import { useServerStore } from './server-store';

export type FetchRequest = Omit<ParamsOf<ServerMethods['fetchAllToRepository']>, 'id'>;

export interface Fetch {
  readonly id: string;
  readonly isUnderWay: boolean;
  /** Why the last fetch failed. */
  readonly problem?: Message;
  /** Gives nothing if the fetch fails. */
  readonly start: (request: FetchRequest) => Promise<readonly Fetched[] | undefined>;
}

/** Tells this page's fetches from those of any other client. */
const PAGE = Math.random().toString(36).slice(2);

export function useFetchId(): string {
  return PAGE + useId();
}

/** A fetch whose progress and failure are shown where it was started. */
export function useFetch(): Fetch {
  const id = useFetchId();
  const [state, setState] = useState<Pick<Fetch, 'isUnderWay' | 'problem'>>({ isUnderWay: false });
  const start: Fetch['start'] = async (request) => {
    setState({ isUnderWay: true });
    const outcome = await backend.call('fetchAllToRepository', { ...request, id });
    setState({ isUnderWay: false, problem: outcome.ok ? undefined : outcome.problem });
    return outcome.ok ? outcome.value : undefined;
  };
  return { id, ...state, start };
}

export function useFetchActivity(id: string): string | undefined {
  return useServerStore(({ state }) => state?.fetches.find((each) => each.id === id)?.activity);
}

export function cancelFetch(id: string): void {
  void backend.call('cancelFetch', { id });
}
