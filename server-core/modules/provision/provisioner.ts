import pLimit from 'p-limit';
import type { Limits } from '../../artifacts/limits';
import type { ModularArtifact } from '../../artifacts/modular/model';
import type { Bundle, Library } from '../../osgi/bundle';
import type { Repository } from '../../repository/repository';
import type { RepositorySnapshot } from '../../repository/snapshot';
import type { Resolution, Resolved, Unresolved } from '../../resolver/search';
import type { Logger } from '../../serviceability/log';
import { unlessAborted } from '../../support/waiting';
import type { BundleStore } from '../install/bundle-store';
import { installWirings } from '../install/install-wirings';
import type { InstalledBundle } from '../install/installed-bundle';
import type { PendingArtifacts } from './pending-artifacts';
import { bundlesOf, failureOf, resolveWithExt, usedBy } from './resolving';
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
}

export interface ProvisionerDependencies {
  readonly wiringRegistry: WiringRegistry;
  readonly pendingArtifacts: PendingArtifacts;
  readonly retries: RetryTracker;
  readonly store: BundleStore;
  readonly repository: Repository;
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
      for (;;) {
        const wiring = await this.provideWithRetry(request);
        const providerStarts = wiringRegistry
          .providersOf(wiring)
          .map(({ startedOrWaiting }) => startedOrWaiting);
        if ((await unlessAborted(Promise.all(providerStarts), signal)).every(Boolean)) return wiring;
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
    const { wiringRegistry, repository } = this.dependencies;
    const snapshot = await repository.current();
    const offered = {
      repository: batch.some(({ artifact }) => artifact.isProvisioned) ? snapshot.bundles : [],
      libraries: [...libraries, ...snapshot.libraries],
    };
    const resolution = await this.exclusively(() =>
      this.resolve(batch, [], snapshot, batch[0].signal, offered),
    );
    if (!resolution.isResolved) {
      const { artifact, location } =
        batch.find((each) => bundlesOf(each.artifact).some((bundle) => bundle === resolution.bundle)) ??
        batch[0];
      throw failureOf(resolution, artifact, location);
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

  private async provideWithRetry(request: ProvisionRequest): Promise<RevisionWiring> {
    const { pendingArtifacts, wiringRegistry, retries } = this.dependencies;
    let attempt = await this.attempt(request);
    if (attempt instanceof RevisionWiring) return attempt;
    await pendingArtifacts.waitForAll(PENDING_WAIT_MS.last, request.signal);
    const { changeCount, concurrentRequests } = attempt;
    const hasChanged =
      wiringRegistry.of(request.revision) ??
      (changeCount !== retries.changeCount ||
        [...this.requests].some((other) => !concurrentRequests.includes(other)));
    if (hasChanged) attempt = await this.attempt(request);
    if (attempt instanceof RevisionWiring) return attempt;
    throw retries.note(
      failureOf(attempt.unresolved, request.artifact, request.location),
      attempt.changeCount,
    );
  }

  private async attempt(
    request: ProvisionRequest,
  ): Promise<
    RevisionWiring | { unresolved: Unresolved; changeCount: number; concurrentRequests: ProvisionRequest[] }
  > {
    const { wiringRegistry, repository, retries } = this.dependencies;
    const snapshot = await unlessAborted(repository.current(), request.signal);
    return this.exclusively(async () => {
      // Another request may have needed this one's bundles, and so resolved and installed it already.
      const provided = wiringRegistry.of(request.revision);
      if (provided) return provided;
      const { changeCount } = retries;
      const concurrentRequests = [...this.requests];
      const batch = [request];
      for (;;) {
        const others = concurrentRequests.filter(
          (other) => !batch.includes(other) && this.requests.has(other) && !wiringRegistry.of(other.revision),
        );
        const resolution = await this.resolve(batch, others, snapshot, request.signal);
        if (!resolution.isResolved) return { unresolved: resolution, changeCount, concurrentRequests };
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

  private resolve(
    batch: readonly ProvisionRequest[],
    others: readonly ProvisionRequest[],
    snapshot: RepositorySnapshot,
    signal: AbortSignal,
    offered = {
      repository: batch[0]?.artifact.isProvisioned ? snapshot.bundles : [],
      libraries: snapshot.libraries,
    },
  ): Promise<Resolution> {
    const { wiringRegistry, limits } = this.dependencies;
    const { installed } = wiringRegistry;
    const request = {
      // A shared member that has been undeployed in the meantime can't be wired to.
      applications: batch.map(({ artifact }) => [
        ...bundlesOf(artifact),
        ...artifact.shared.filter((each) => installed.has(each)),
      ]),
      arriving: others.map(({ artifact }) => bundlesOf(artifact)),
      running: wiringRegistry
        .candidates(
          [...batch, ...others].flatMap(({ replaces }) => replaces),
          snapshot,
        )
        .flatMap(({ bundle, fragments }) => [bundle, ...fragments]),
      settled: installed,
      ...offered,
      system: this.dependencies.platform.systemBundle,
    };
    return resolveWithExt(request, snapshot, { stepBudget: limits.resolverSteps, signal });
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
