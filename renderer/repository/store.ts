import { create } from 'zustand';
import type { RepositoryItem } from '../../server-core/api/repository';
import { backend } from '../backend';
import { setActionProblem } from '../server/store';

interface RepositoryStore {
  /** Absent until the first answer. */
  readonly items?: readonly RepositoryItem[];
  readonly filter: string;
}

export const useRepositoryStore = create<RepositoryStore>(() => ({ filter: '' }));

let lastRequest = 0;

export async function loadRepository(): Promise<void> {
  const request = ++lastRequest;
  const outcome = await backend.call('listRepository', {});
  if (request !== lastRequest) return;
  if (outcome.ok) useRepositoryStore.setState({ items: outcome.value.toSorted(byNameAndVersion) });
  else setActionProblem(outcome.problem);
}

export function setFilter(filter: string): void {
  useRepositoryStore.setState({ filter });
}

const collator = new Intl.Collator(undefined, { numeric: true });

function byNameAndVersion(one: RepositoryItem, other: RepositoryItem): number {
  return collator.compare(one.name, other.name) || collator.compare(other.version, one.version);
}
