import type { TraceLevels } from '../../api/log';
import type { Choice, Configuration, WebSettings } from '../../artifacts/modular/model';
import { inDependencyOrder, type InstalledBundle } from '../install/installed-bundle';

export interface Member {
  readonly installed: InstalledBundle;
  /** Its place in the application's list of modules. */
  readonly module: number;
  readonly web?: WebSettings;
}

export interface WiringContent {
  readonly members: readonly Member[];
  /** Bundles outside the application that its fragments have joined. */
  readonly hosts: readonly InstalledBundle[];
  readonly choices: readonly Choice[];
  readonly configurations: readonly Configuration[];
  readonly isAtomic: boolean;
  readonly traceLevels: TraceLevels;
}

/** The installed bundles that one revision of an application runs on. */
export class RevisionWiring {
  /** Its members and all that they are wired to, in the order in which they start. */
  readonly bundles: readonly InstalledBundle[];
  /** Settles once it has started or waits for a service; `false` if it failed before it was ever in service. */
  startedOrWaiting: Promise<boolean>;
  settleStart!: (isStartedOrWaiting: boolean) => void;
  /** Newcomers may be wired to it. */
  isAvailable = true;
  /** The journal has listed it, so its packages are there whether or not its activators run. */
  isCommitted = false;

  constructor(
    readonly revision: string,
    readonly content: WiringContent,
    /** The revisions that it is about to take over from. */
    public replaces: readonly string[] = [],
  ) {
    this.bundles = inDependencyOrder([
      ...content.members.map(({ installed }) => installed),
      ...content.hosts,
    ]);
    this.startedOrWaiting = new Promise((resolve) => (this.settleStart = resolve));
  }
}
