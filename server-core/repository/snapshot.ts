import { createHash } from 'node:crypto';
import maxSatisfying from 'semver/ranges/max-satisfying';
import { failure } from '../api/failure';
import type { BundleSource, FoundMember } from '../artifacts/modular/model';
import { namesFor, type Reference } from '../artifacts/modular/plan';
import { answersTo, type Bundle, type Library } from '../osgi/bundle';
import { highest, Version } from '../osgi/version';
import type { ParsedArtifact } from './listing';

export interface Entry extends ParsedArtifact {
  readonly path: string;
  readonly stamp: string;
  readonly repository: string;
  /** A caveat about an artifact of `ext`. */
  readonly note?: string;
}

export interface Duplicate {
  readonly kept: Entry;
  readonly dropped: Entry;
}

/** The repository at one moment. Of two artifacts with one type, name and version, the earlier counts. */
export class RepositorySnapshot {
  readonly entries: Entry[] = [];
  readonly duplicates: Duplicate[] = [];
  readonly bundles: Bundle[];
  readonly libraries: Library[];
  private readonly byName = new Map<string, Entry[]>();
  private readonly byBundle = new Map<Bundle, Entry>();

  constructor(
    inChainOrder: readonly Entry[] = [],
    /** Gives the server's own repository, which lies behind the chain. It is read only when it is asked for. */
    readonly ext?: () => RepositorySnapshot,
  ) {
    for (const entry of inChainOrder) {
      const { type, name, version } = entry.listing;
      const withSameName = this.named(type, name);
      const kept = withSameName.find(({ listing }) => listing.version === version);
      if (kept) {
        this.duplicates.push({ kept, dropped: entry });
        continue;
      }
      this.byName.set(`${type} ${name}`, [...withSameName, entry]);
      this.entries.push(entry);
      if (entry.bundle) this.byBundle.set(entry.bundle, entry);
    }
    this.bundles = [...this.byBundle.keys()];
    this.libraries = this.entries.flatMap(({ library }) => library ?? []);
  }

  /** The chain's entries, and then those of `ext`. */
  get allEntries(): Entry[] {
    return [...this.entries, ...(this.ext?.().entries ?? [])];
  }

  sourceOf(bundle: Bundle): BundleSource | undefined {
    if (bundle.isExt && this.ext) return this.ext().sourceOf(bundle);
    const { listing, path = '' } = this.byBundle.get(bundle) ?? {};
    return listing?.type === 'bundle'
      ? { bundle, facts: listing.facts, place: { path, inner: listing.inner } }
      : undefined;
  }

  /** Changes when any version of the bundle is added, changed or removed. */
  stampOfBundles(name: string): string {
    const stamps = this.named('bundle', name).map(({ stamp }) => stamp);
    return createHash('sha256').update(stamps.join()).digest('base64url');
  }

  /** The artifact that a plan refers to. */
  findMember(reference: Reference, plan: string): FoundMember {
    const { type, name, range } = reference;
    const withSameName = namesFor(reference)
      .flatMap((each) => this.named(type, each))
      .map(({ path, listing }) => ({ path, version: Version.parse(listing.version) ?? Version.ZERO }));
    const best = highest(withSameName, ({ version }) => range.includes(version));
    if (best) return { kind: 'file', path: best.path };
    const fromExt =
      type === 'bundle' ? this.ext?.().bundles.find((each) => answersTo(each, name, range)) : undefined;
    const source = fromExt && this.sourceOf(fromExt);
    if (source) return { kind: 'ext', source };
    const artifact = range.isAny ? `'${name}'` : `'${name}' ${range.describe()}`;
    const versions = withSameName.map(({ version }) => version.toString()).join(', ');
    const otherType = this.entries.find(({ listing }) => listing.name === name)?.listing.type;
    const reason = versions
      ? `The repository has ${versions}.`
      : otherType && `The repository has a ${otherType} of that name.`;
    throw failure('SPDE3062E', { plan, type, artifact }, { reason });
  }

  /** The path of the highest version of an npm package that is in a semver range. */
  findPackage(name: string, range: string): string | undefined {
    const withSameName = this.named('npm', name);
    const best = maxSatisfying(
      withSameName.map(({ listing }) => listing.version),
      range,
    );
    return withSameName.find(({ listing }) => listing.version === best)?.path;
  }

  named(type: Entry['listing']['type'], name: string): readonly Entry[] {
    return this.byName.get(`${type} ${name}`) ?? [];
  }
}
