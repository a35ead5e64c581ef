import { addTo, getOrAdd } from '../api/collections';
import { scalarsOf } from '../osgi/attributes';
import {
  HOST,
  IDENTITY,
  identityOf,
  versionOf,
  type Bundle,
  type Library,
  type Requirement,
} from '../osgi/bundle';
import { SYSTEM_BUNDLE } from '../osgi/system-bundle';
import { findMismatch, type ProvidedCapability, type Requirer } from './matching';
import type { StepCounter, Pausable } from './step-counter';
import type { ResolveRequest, Wiring } from './wiring';

/** The states that a candidate bundle can be in, in order of precedence. */
const BUNDLE_STATES = ['running', 'deploying', 'repository'] as const;
export type BundleState = (typeof BUNDLE_STATES)[number];

interface Namespace {
  readonly all: ProvidedCapability[];
  readonly byName: Map<string, ProvidedCapability[]>;
  /** Capabilities whose name is not a string. A filter may match these under several spellings. */
  readonly unnamed: ProvidedCapability[];
}

/** Every bundle that one resolution may use, indexed by its capabilities. */
export class Catalogue {
  readonly libraries: readonly Library[];
  readonly system: Bundle;
  readonly ext: ResolveRequest['ext'];
  private readonly states = new Map<Bundle, BundleState>();
  private readonly applications = new Map<Bundle, readonly Bundle[]>();
  private readonly namespaces = new Map<string, Namespace>();
  private readonly fragmentsByHostName = new Map<string, Bundle[]>();

  private constructor(private readonly request: ResolveRequest) {
    this.libraries = request.libraries ?? [];
    this.system = request.system ?? SYSTEM_BUNDLE;
    this.ext = request.ext;
  }

  static *of(request: ResolveRequest, counter: StepCounter): Pausable<Catalogue> {
    const catalogue = new Catalogue(request);
    const { applications, arriving = [], running = [], repository } = request;
    const identities = new Set<string>();
    const groups: [BundleState, readonly Bundle[]][] = [
      ['running', [catalogue.system, ...running]],
      ['deploying', [...applications, ...arriving].flat()],
      ['repository', repository],
    ];
    for (const members of [...applications, ...arriving])
      for (const member of members) catalogue.applications.set(member, members);
    for (const [state, bundles] of groups) {
      for (const bundle of bundles) {
        // A user's copy of a bundle may be tied to another Spring, so it does not hide the one in `ext`.
        const identity = `${bundle.isExt ? 'ext ' : ''}${identityOf(bundle)}`;
        if (catalogue.states.has(bundle) || (state === 'repository' && identities.has(identity))) continue;
        identities.add(identity);
        catalogue.add(bundle, state);
        if (counter.spend(bundle.capabilities.length)) yield;
      }
    }
    return catalogue;
  }

  stateOf(bundle: Bundle): BundleState | undefined {
    return this.states.get(bundle);
  }

  settledWiringOf(bundle: Bundle): Wiring | undefined {
    return this.request.settled?.get(bundle);
  }

  /** The members of the bundle's application, the bundle included. */
  applicationMembersOf(bundle: Bundle): readonly Bundle[] {
    return this.applications.get(bundle) ?? [bundle];
  }

  named(namespace: string, name?: string): readonly ProvidedCapability[] {
    const index = this.namespaces.get(namespace);
    if (!index || name === undefined) return index?.all ?? [];
    return [...(index.byName.get(name) ?? []), ...index.unnamed];
  }

  namesIn(namespace: string): string[] {
    return [...(this.namespaces.get(namespace)?.byName.keys() ?? [])];
  }

  bundlesNamed(name: string): Bundle[] {
    return this.named(IDENTITY, name).map(({ bundle }) => bundle);
  }

  /** The matching capabilities, best first: the user's before `ext`, then running ones, then the highest version. */
  providersOf(requirer: Requirer, requirement: Requirement): ProvidedCapability[] {
    const mayFetch = this.ext === 'wanted' || !requirement.isOptional || requirement.isImplied;
    return this.named(requirement.namespace, requirement.name)
      .filter(({ bundle }) => mayFetch || !bundle.isExt || this.stateOf(bundle) === 'running')
      .filter((provided) => !findMismatch(requirer, requirement, provided))
      .sort(this.byPreference);
  }

  /** The fragments that name this host and would accept it, highest version first. */
  fragmentsOf(host: Bundle): Bundle[] {
    const capability = host.capabilities.find(({ namespace }) => namespace === HOST);
    if (!capability) return [];
    return scalarsOf(capability.attributes.get(HOST))
      .flatMap((name) => this.fragmentsByHostName.get(String(name)) ?? [])
      .filter(
        (fragment) =>
          fragment.host &&
          fragment.scope === host.scope &&
          !findMismatch(fragment, fragment.host, { bundle: host, capability }),
      )
      .sort((one, other) => other.version.compare(one.version));
  }

  private readonly byPreference = (one: ProvidedCapability, other: ProvidedCapability): number => {
    const [rank, otherRank] = [this.rankOf(one.bundle), this.rankOf(other.bundle)];
    return (
      Number(one.bundle.isExt ?? false) - Number(other.bundle.isExt ?? false) ||
      Number(otherRank === 0) - Number(rank === 0) ||
      versionOf(other.capability).compare(versionOf(one.capability)) ||
      rank - otherRank ||
      other.bundle.version.compare(one.bundle.version)
    );
  };

  private rankOf(bundle: Bundle): number {
    return BUNDLE_STATES.indexOf(this.states.get(bundle) ?? 'repository');
  }

  private add(bundle: Bundle, state: BundleState): void {
    this.states.set(bundle, state);
    if (bundle.host?.name !== undefined) addTo(this.fragmentsByHostName, bundle.host.name, bundle);
    for (const capability of bundle.capabilities) {
      const { namespace, attributes } = capability;
      const index = getOrAdd(this.namespaces, namespace, () => ({ all: [], byName: new Map(), unnamed: [] }));
      const provided = { bundle, capability };
      const names = scalarsOf(attributes.get(namespace));
      index.all.push(provided);
      if (names.every((name) => typeof name === 'string'))
        for (const name of new Set(names)) addTo(index.byName, name, provided);
      else index.unnamed.push(provided);
    }
  }
}
