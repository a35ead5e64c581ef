import type { ModuleInfo } from '../api/application';
import type { Message } from '../api/message';
import type { FindMember } from '../kinds/kind';
import type { ApplicationRecord } from './storage/journal';
import type { Revision } from './storage/work-area';

/** A revision whose plan members are to keep their versions when its files are read again. */
export interface PinnedVersions {
  readonly revision: string;
  readonly modules?: readonly ModuleInfo[];
  /** The one module that may take another version. */
  readonly except?: string;
}

/**
 * Which revisions depend on which, by their ids. The module system implements it. A revision that has no modules has
 * no providers, and the calls that change the graph ignore it.
 */
export interface RevisionGraph {
  /** Reads back the wires of the journal's revisions: the current ones, and those kept for a rollback. */
  restore(current: readonly Revision[], kept: readonly Revision[]): Promise<void>;
  /** Others may be wired to the revision from now on. */
  commit(revision: string): void;
  /** Nothing new is wired to the revision from now on. */
  withdraw(revision: string): void;
  /** Removes what was installed for this revision alone. */
  discard(revision: string): Promise<void>;

  /** The revisions that this one is wired to, directly or not. */
  wiredTo(revision: string): string[];
  /** As `wiredTo`, less the revisions that are in a cycle with this one. */
  providersOf(revision: string): string[];
  /** The names of the bundles that the revision runs on although they are no longer deployed. */
  formerProvidersOf(revision: string): string[];

  /** A plan may list one of the `deployed` applications. */
  memberFinder(deployed: () => readonly ApplicationRecord[], pinned?: PinnedVersions): FindMember;
  /** Makes resolutions wait for an artifact that may be a provider. Call the result once it has been read. */
  expectArtifact(): () => void;
  /** True if a missing dependency caused this failure, so a retry may succeed. */
  isMissingDependency(problem: Message): boolean;
  /** True if a dependency was missing, and the repository or the applications have changed since. */
  isWorthRetrying(problem: Message): boolean;
}
