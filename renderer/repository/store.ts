import { create } from 'zustand';

export type SearchScope = 'name' | 'package' | 'content';

interface RepositoryStore {
  readonly text: string;
  readonly by: SearchScope;
  /** A name in the chain, or '' for all. */
  readonly repository: string;
  readonly shows: 'all' | 'bundle' | 'library' | 'npm' | 'other' | 'skipped';
  /** The path of the one that is shown in detail. */
  readonly chosen?: string;
  readonly isFetching?: boolean;
}

export const useRepositoryStore = create<RepositoryStore>(() => ({
  text: '',
  by: 'name',
  repository: '',
  shows: 'all',
}));
