import { create } from 'zustand';

export type SearchScope = 'name' | 'package' | 'content';
export type ItemGroup = 'bundle' | 'library' | 'npm' | 'other' | 'skipped';

interface RepositoryStore {
  readonly text: string;
  readonly by: SearchScope;
  /** A name in the chain, or '' for all. */
  readonly repository: string;
  readonly shows: ItemGroup | 'all';
  readonly groupsBy: 'name' | 'mavenGroup';
  /** The path of the item that is shown in detail. */
  readonly chosen?: string;
}

export const useRepositoryStore = create<RepositoryStore>(() => ({
  text: '',
  by: 'name',
  repository: '',
  shows: 'all',
  groupsBy: 'name',
}));
