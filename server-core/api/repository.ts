import type { Message } from './message';

/** The name of the server's own repository, which lies behind the chain. */
export const EXT_REPOSITORY = 'ext';

export const SPRING_NOTE =
  'Spring 3.2.18 stands in for 2.5, 3.0 and 3.1. It is past its end of life, and gets no security fixes.';

export type RepositoryType = 'bundle' | 'library' | 'par' | 'plan' | 'configuration' | 'npm';

export interface RepositoryItem {
  readonly type: RepositoryType;
  readonly name: string;
  readonly version: string;
  readonly title?: string;
  readonly path: string;
  /** The name, in repository.config, of the repository that holds the item. */
  readonly repository: string;
  /** True if an application uses the item. Being in the repository deploys nothing. */
  readonly isInUse: boolean;
  /** True for an item of `ext`. It is fetched when an application needs it, and `path` names no file. */
  readonly isBuiltIn?: boolean;
  /** Set for a plain jar that was wrapped as a bundle: its coordinates, or its file's name. */
  readonly wrappedFrom?: string;
  /** Set for a file that lies where a Maven repository would keep it. */
  readonly mavenGroup?: string;
  /** The number of bundles that a library lists. */
  readonly memberCount?: number;
  /** A caveat about an item of `ext`. */
  readonly note?: string;
}

export interface RepositoryOverview {
  readonly chain: readonly { readonly name: string; readonly folder: string }[];
  /** Files that match a repository pattern but were left out, and why. */
  readonly skipped: readonly {
    readonly path: string;
    readonly repository: string;
    readonly problem: Message;
  }[];
  /** Where the local Maven repository is, if there is one and the chain lacks it. */
  readonly mavenFolder?: string;
}

export interface ItemDetail {
  readonly headers: readonly (readonly [name: string, value: string])[];
  /** A library's are those of its members. */
  readonly exports: readonly { readonly name: string; readonly version: string }[];
  /** A bundle's imports, or a library's members. `provider` is absent where nothing satisfies one. */
  readonly needs: readonly {
    readonly name: string;
    readonly range: string;
    readonly isOptional: boolean;
    readonly provider?: string;
  }[];
  /** The running bundles that are wired to the item, and the repository's bundles that ask for it. */
  readonly users: readonly { readonly label: string; readonly isRunning: boolean }[];
  /** Why the item does not resolve against the repository alone. */
  readonly problem?: Message;
  readonly isRemovable: boolean;
}

export interface SearchHit {
  readonly path: string;
  /** The first package or file in the artifact that matches the search. */
  readonly match: string;
}
