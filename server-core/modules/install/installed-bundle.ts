import path from 'node:path';
import { headerIn, type BundleFacts } from '../../artifacts/modular/model';
import type { Bundle } from '../../osgi/bundle';
import type { Wire, Wiring } from '../../resolver/wiring';

export interface BundlePart {
  readonly bundle: Bundle;
  readonly facts: BundleFacts;
}

export interface InstalledWire extends Wire {
  /** Absent for the system bundle. */
  readonly installed?: InstalledBundle;
}

/** A bundle with its fragments, in a folder of its own. Its wires never change. */
export class InstalledBundle implements Wiring {
  readonly bundle: Bundle;
  readonly fragments: readonly Bundle[];
  readonly parts: readonly [host: BundlePart, ...fragments: BundlePart[]];
  /** True for a fragment of the system bundle. It is installed on its own, and is wired to as if it were a host. */
  readonly isExtension: boolean;
  /** Filled in once all the bundles that are installed together exist, since their wires may form a cycle. */
  readonly wires: InstalledWire[] = [];
  /** Settles when the bundle's files are in place. */
  ready: Promise<void> = Promise.resolve();

  constructor(
    readonly folder: string,
    [host, ...fragments]: readonly [host: BundlePart, ...fragments: BundlePart[]],
    /** Set only if the bundle was taken from the repository as a dependency. */
    readonly repositoryStamp?: string,
  ) {
    this.isExtension = host.bundle.host !== undefined;
    // The resolver tells bundles apart by identity, and one file may be installed again with other wires.
    this.bundle = { ...host.bundle, host: undefined };
    this.parts = [{ ...host, bundle: this.bundle }, ...fragments];
    this.fragments = fragments.map(({ bundle }) => bundle);
  }

  get id(): string {
    return path.basename(this.folder);
  }

  get content(): string {
    return path.join(this.folder, 'content');
  }

  /** The host's facts, without its fragments'. */
  get facts(): BundleFacts {
    return this.parts[0].facts;
  }

  /** True if the bundle was taken from the repository, and so is shared by all that are wired to it. */
  get isDependency(): boolean {
    return this.repositoryStamp !== undefined;
  }

  get providers(): InstalledBundle[] {
    return this.wires.flatMap(({ installed }) => installed ?? []);
  }

  /** A header of the host's manifest, as its author wrote it. */
  header(name: string): string | undefined {
    return headerIn(this.facts.headers, name);
  }

  folderOfFragment(fragment: Bundle): string {
    return path.join(this.folder, 'fragments', String(this.fragments.indexOf(fragment)));
  }
}

/** The roots and all that they lead to, each after its providers unless they form a cycle. */
export function inDependencyOrder(roots: readonly InstalledBundle[]): InstalledBundle[] {
  const ordered: InstalledBundle[] = [];
  const entered = new Set<InstalledBundle>();
  // The walk uses an explicit stack, because a chain of bundles can be deeper than the call stack.
  const stack: { from?: InstalledBundle; remaining: InstalledBundle[] }[] = [
    { remaining: roots.toReversed() },
  ];
  for (let step = stack.at(-1); step; step = stack.at(-1)) {
    const next = step.remaining.pop();
    if (!next) {
      stack.pop();
      if (step.from) ordered.push(step.from);
    } else if (!entered.has(next)) {
      entered.add(next);
      stack.push({ from: next, remaining: next.providers.reverse() });
    }
  }
  return ordered;
}
