export const repositoryTypes = ['bundle', 'library', 'par', 'plan', 'configuration', 'npm'] as const;
export type RepositoryType = (typeof repositoryTypes)[number];

export interface RepositoryItem {
  readonly type: RepositoryType;
  readonly name: string;
  readonly version: string;
  readonly title?: string;
  readonly path: string;
  /** Its name in repository.config. */
  readonly repository: string;
  /** An application runs on it. Being in the repository deploys nothing. */
  readonly isInUse: boolean;
}
