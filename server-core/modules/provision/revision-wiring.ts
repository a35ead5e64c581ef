import type { TraceLevels } from '../../api/log';
import type { Choice, Configuration, WebSettings } from '../../artifacts/modular/model';
import { inDependencyOrder, type InstalledBundle } from '../install/installed-bundle';

export interface Member {
  readonly installed: InstalledBundle;
  /** The member's index in the application's list of modules. */
  readonly module: number;
  readonly web?: WebSettings;
}

export interface WiringContent {
  readonly members: readonly Member[];
  /** Bundles outside the application: those that its fragments are attached to, and those that a plan shares. */
  readonly hosts: readonly InstalledBundle[];
  readonly choices: readonly Choice[];
  readonly configurations: readonly Configuration[];
  readonly isAtomic: boolean;
  readonly traceLevels: TraceLevels;
}

/** The installed bundles that one revision of an application runs on. */
export class RevisionWiring {
  /** The installed bundle of each member. */
  readonly memberBundles: readonly InstalledBundle[];
  /** The revision's members and all that they are wired to, in start order. */
  readonly bundles: readonly InstalledBundle[];
  /**
   * Settles once the revision has started or waits for a service; `false` if it failed before it was ever in
   * service.
   */
  startedOrWaiting: Promise<boolean>;
  settleStart!: (isStartedOrWaiting: boolean) => void;
  /** True while new deployments may be wired to this revision. */
  isAvailable = true;
  /**
   * True once the journal has listed the revision. Its packages then exist whether or not its activators run.
   */
  isCommitted = false;

  constructor(
    readonly revision: string,
    readonly content: WiringContent,
    /** The revisions that this one is about to replace. */
    public replaces: readonly string[] = [],
  ) {
    this.memberBundles = content.members.map(({ installed }) => installed);
    this.bundles = inDependencyOrder([...this.memberBundles, ...content.hosts]);
    this.startedOrWaiting = new Promise((resolve) => (this.settleStart = resolve));
  }
}

/** The revision's members, less those that it shares with whatever else has taken them from the repository. */
export function ownBundlesOf({ memberBundles }: RevisionWiring): InstalledBundle[] {
  return memberBundles.filter(({ isDependency }) => !isDependency);
}
