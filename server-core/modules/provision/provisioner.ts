import pLimit from 'p-limit';
import type { Proposal } from '../../api/fetching';
import type { Limits } from '../../artifacts/limits';
import type { ModularArtifact } from '../../artifacts/modular/model';
import type { Bundle, Library } from '../../osgi/bundle';
import type { SearchSubject } from '../../proposals/bundle-finder';
import type { ResolveWith } from '../../proposals/bundle-search';
import type { MissingBundlePolicy, MissingBundles } from '../../proposals/missing-bundles';
import type { Repository } from '../../repository/repository';
import type { RepositorySnapshot } from '../../repository/snapshot';
import { usedBy, type Resolution, type Resolved, type Unresolved } from '../../resolver/wiring';
import type { Logger } from '../../serviceability/log';
import { unlessAborted } from '../../support/waiting';
import type { BundleStore } from '../install/bundle-store';
import { installWirings } from '../install/install-wirings';
import type { InstalledBundle } from '../install/installed-bundle';
import { resolverOf } from './batch-resolver';
import type { PendingArtifacts } from './pending-artifacts';
import { bundlesOf, failureOf, placeFinder } from './resolving';
import type { RetryTracker } from './retry-tracker';
import { RevisionWiring } from './revision-wiring';
import { withRunningCopies } from './running-copies';
import type { WiringRegistry } from './wiring-registry';

/** How long to wait for pending artifacts: `first` before resolving, and `last` before giving up. */
const PENDING_WAIT_MS = { first: 2000, last: 10_000 };

export interface ProvisionRequest {
  readonly revision: string;
  readonly artifact: ModularArtifact;
  readonly location: string;
  /** The revisions that this one will replace. */
  readonly replaces: readonly string[];
  readonly log: Logger;
  readonly signal: AbortSignal;
  readonly onProgress?: (activity: string) => void;
  /** If this is absent, nobody is waiting to hear which bundles would mend a failure, and none are looked for. */
  readonly ifMissing?: MissingBundlePolicy;
}

interface FailedAttempt extends SearchSubject {
  readonly resolution: Unresolved;
  readonly changeCount: number;
  readonly concurrentRequests: readonly ProvisionRequest[];
}

export interface ProvisionerDependencies {
  readonly wiringRegistry: WiringRegistry;
  readonly pendingArtifacts: PendingArtifacts;
  readonly retries: RetryTracker;
  readonly store: BundleStore;
  readonly repository: Repository;
  readonly missingBundles: MissingBundles;
  readonly limits: Limits & { readonly resolverSteps: number };
  readonly platform: { readonly systemBundle: Bundle };
}

/**
 * Resolves artifacts against running bundles, concurrent deployments and the repository, and installs the
 * bundles that they are wired to.
 */
export class Provisioner {
  private readonly requests = new Set<ProvisionRequest>();
  /** A lock that keeps the installed bundles from changing while the resolver reads them. */
  private readonly exclusively = pLimit(1);

  constructor(private readonly dependencies: ProvisionerDependencies) {}

  /**
   * Resolves and installs a revision, and returns once the applications that it is wired to have started or
   * are waiting for a service. The caller must call `discard` later, whatever the outcome.
   */
  async provide(asRead: ProvisionRequest): Promise<RevisionWiring> {
    const { wiringRegistry, pendingArtifacts, repository, limits } = this.dependencies;
    const { artifact, location, replaces, signal } = asRead;
    const { snapshot } = repository;
    const running = wiringRegistry.candidates(replaces, snapshot);
    const request = {
      ...asRead,
      artifact: await withRunningCopies(artifact, running, snapshot, { location, limits, signal }).finally(
        pendingArtifacts.expect(),
      ),
    };
    this.requests.add(request);
    try {
      await pendingArtifacts.waitForAll(PENDING_WAIT_MS.first, signal);
      const proposal = request.ifMissing?.fetch ? await this.fetchMissing(request) : undefined;
      for (;;) {
        const wiring = await this.provideWithRetry(request, proposal);
        const providerStarts = wiringRegistry
          .providersOf(wiring)
          .map(({ startedOrWaiting }) => startedOrWaiting);
        if ((await unlessAborted(Promise.all(providerStarts), signal)).every(Boolean)) {
          await this.warnOfOptionalImports(request, wiring);
          return wiring;
        }
        // A provider that was deployed alongside has failed. Resolve again, since there may be another.
        await this.discard(request.revision);
      }
    } finally {
      this.requests.delete(request);
    }
  }

  /**
   * Lists the repository bundles that deploying the batch would install. Installs nothing, and throws as
   * `provide` does.
   */
  async preview(
    batch: readonly [ProvisionRequest, ...ProvisionRequest[]],
    libraries: readonly Library[],
  ): Promise<Bundle[]> {
    const { wiringRegistry, repository, missingBundles } = this.dependencies;
    const snapshot = await repository.current();
    const isProvisioned = batch.some(({ artifact }) => artifact.isProvisioned);
    const resolveWith = resolverOf(
      { batch, others: [], snapshot, libraries, isProvisioned },
      this.dependencies,
    );
    const resolution = await this.exclusively(() => resolveWith([]));
    if (!resolution.isResolved) {
      const request =
        batch.find((each) => bundlesOf(each.artifact).some((bundle) => bundle === resolution.bundle)) ??
        batch[0];
      const subject = this.subjectOf(resolution, resolveWith, batch, snapshot);
      const proposal = await missingBundles.fetchOrPropose(subject, { ...request, ifMissing: {} });
      throw failureOf(resolution, request.artifact, request.location, proposal);
    }
    const { installed } = wiringRegistry;
    return [...resolution.wirings]
      .flatMap(([host, { fragments }]) => (installed.has(host) ? [] : [host, ...fragments]))
      .filter((bundle) => snapshot.sourceOf(bundle));
  }

  async discard(revision: string): Promise<void> {
    const { wiringRegistry, store } = this.dependencies;
    const unused = await this.exclusively(() => {
      const wiring = wiringRegistry.of(revision);
      return wiring ? wiringRegistry.remove(wiring) : [];
    });
    await store.remove(unused);
  }

  /** Fetching comes before the first attempt, since that would succeed without the optional imports. */
  private async fetchMissing(request: ProvisionRequest): Promise<Proposal | undefined> {
    const { pendingArtifacts, repository, missingBundles } = this.dependencies;
    await pendingArtifacts.waitForAll(PENDING_WAIT_MS.last, request.signal);
    const snapshot = await unlessAborted(repository.current(), request.signal);
    const resolveWith = resolverOf(
      { batch: [request], others: this.othersThan([request]), snapshot },
      this.dependencies,
    );
    const resolution = await this.exclusively(() => resolveWith([]));
    return missingBundles.fetchOrPropose(
      this.subjectOf(resolution, resolveWith, [...this.requests], snapshot),
      request,
    );
  }

  private async warnOfOptionalImports(request: ProvisionRequest, { content }: RevisionWiring): Promise<void> {
    const { bundles, modules } = request.artifact;
    for (const { installed, module } of content.members) {
      const source = bundles.find(({ info }) => info === modules[module]);
      if (source) await this.dependencies.missingBundles.warnOfOptionalImports(source, installed, request);
    }
  }

  /** `unfetched` is the proposal of a fetch that could not go ahead. */
  private async provideWithRetry(request: ProvisionRequest, unfetched?: Proposal): Promise<RevisionWiring> {
    const { pendingArtifacts, missingBundles, retries } = this.dependencies;
    const first = await this.attempt(request);
    if (first instanceof RevisionWiring) return first;
    await pendingArtifacts.waitForAll(PENDING_WAIT_MS.last, request.signal);
    const failed = await this.attemptIfChanged(request, first);
    if (failed instanceof RevisionWiring) return failed;
    const proposal = request.ifMissing?.fetch
      ? unfetched
      : await missingBundles.fetchOrPropose(failed, request);
    // A provider may have arrived during the search.
    const last = await this.attemptIfChanged(request, failed);
    if (last instanceof RevisionWiring) return last;
    // A proposal goes with the attempt that it was made for, and so is made again if that is out of date.
    const { resolution, changeCount } = proposal ? failed : last;
    throw retries.note(failureOf(resolution, request.artifact, request.location, proposal), changeCount);
  }

  private async attemptIfChanged(
    request: ProvisionRequest,
    failed: FailedAttempt,
  ): Promise<RevisionWiring | FailedAttempt> {
    const { wiringRegistry, retries } = this.dependencies;
    const hasChanged =
      wiringRegistry.of(request.revision) ??
      (failed.changeCount !== retries.changeCount ||
        [...this.requests].some((other) => !failed.concurrentRequests.includes(other)));
    return hasChanged ? this.attempt(request) : failed;
  }

  private async attempt(request: ProvisionRequest): Promise<RevisionWiring | FailedAttempt> {
    const { wiringRegistry, repository, retries } = this.dependencies;
    const snapshot = await unlessAborted(repository.current(), request.signal);
    return this.exclusively(async () => {
      // Another request may have needed this one's bundles, and so resolved and installed it already.
      const provided = wiringRegistry.of(request.revision);
      if (provided) return provided;
      const { changeCount } = retries;
      const concurrentRequests = [...this.requests];
      const batch: [ProvisionRequest, ...ProvisionRequest[]] = [request];
      for (;;) {
        const others = this.othersThan(batch).filter((other) => concurrentRequests.includes(other));
        const resolveWith = resolverOf({ batch, others, snapshot }, this.dependencies);
        const resolution = await resolveWith([]);
        if (!resolution.isResolved) {
          const subject = this.subjectOf(resolution, resolveWith, concurrentRequests, snapshot);
          return { ...subject, resolution, changeCount, concurrentRequests };
        }
        const used = new Set(usedBy(resolution));
        const providers = others.filter(({ artifact }) =>
          bundlesOf(artifact).some((bundle) => used.has(bundle)),
        );
        // An application is installed whole, so each provider joins the batch and must resolve completely.
        if (providers.length === 0) return this.install(request, batch, resolution, snapshot);
        batch.push(...providers);
      }
    });
  }

  /** The requests under way that are not installed yet. */
  private othersThan(batch: readonly ProvisionRequest[]): ProvisionRequest[] {
    const { wiringRegistry } = this.dependencies;
    return [...this.requests].filter((other) => !batch.includes(other) && !wiringRegistry.of(other.revision));
  }

  /** A search takes seconds, so it holds the lock only for each of its resolutions. */
  private subjectOf(
    resolution: Resolution,
    resolveWith: ResolveWith,
    arriving: readonly ProvisionRequest[],
    snapshot: RepositorySnapshot,
  ): SearchSubject {
    return {
      resolution,
      resolveWith: (added, roots) => this.exclusively(() => resolveWith(added, roots)),
      placeOf: placeFinder(arriving, snapshot),
    };
  }

  private install(
    request: ProvisionRequest,
    batch: readonly ProvisionRequest[],
    resolution: Resolved,
    snapshot: RepositorySnapshot,
  ): RevisionWiring {
    const { wiringRegistry, store } = this.dependencies;
    const { location, log } = request;
    const { wirings, warnings } = resolution;
    const modules = batch.flatMap(({ artifact }) => artifact.bundles);
    for (const reason of warnings) log.write('SPDE3066W', { location }, { reason });

    const members = new Map(modules.map((module) => [module.bundle, module]));
    const installed = installWirings(
      wirings,
      { members, snapshot, installed: wiringRegistry.installed },
      store,
      request,
    );
    const own = wiringOf(request, installed);
    wiringRegistry.add(own);
    for (const other of batch) if (other !== request) wiringRegistry.add(wiringOf(other, installed));
    return own;
  }
}

function wiringOf(
  { revision, artifact, replaces }: ProvisionRequest,
  installations: ReadonlyMap<Bundle, InstalledBundle>,
): RevisionWiring {
  const members = artifact.bundles.flatMap(({ bundle, info, web }) => {
    const installed = installations.get(bundle);
    return installed ? [{ installed, web, module: artifact.modules.indexOf(info) }] : [];
  });
  const own = new Set(bundlesOf(artifact));
  const hosts = [...installations].filter(
    ([host, { fragments }]) =>
      !own.has(host) && (artifact.shared.includes(host) || fragments.some((fragment) => own.has(fragment))),
  );
  const { choices, configurations, isAtomic, traceLevels } = artifact;
  return new RevisionWiring(
    revision,
    {
      members,
      hosts: hosts.map(([, installed]) => installed),
      choices,
      configurations,
      isAtomic,
      traceLevels,
    },
    replaces,
  );
}
