import { once } from 'node:events';
import type { Identity } from '../../api/application';
import type { ServiceWait } from '../../api/bundles';
import { failure } from '../../api/failure';
import { message, type Evidence, type Message } from '../../api/message';
import type { WebSettings } from '../../artifacts/modular/model';
import type { ServletProxy } from '../../container/proxy/servlet-proxy';
import type { InstalledBundle } from '../../modules/install/installed-bundle';
import type { ConfigurationFeed } from '../../modules/java/configurations';
import {
  closesOnRestart,
  declaredServicesOf,
  hasContexts,
  lacksSpringExtender,
  springModuleOf,
} from '../../modules/java/contexts';
import { dataAreasOf } from '../../modules/java/data-areas';
import { installablesOf, scopeIdOf } from '../../modules/java/installations';
import { waitsInJvm } from '../../modules/java/jvm-contents';
import { wiredNamespaceOf } from '../../modules/java/namespaces';
import type { RevisionWiring } from '../../modules/provision/revision-wiring';
import { Version } from '../../osgi/version';
import type { DisposableStore } from '../../support/disposable-store';
import { never, unlessAborted, waitAtMost } from '../../support/waiting';
import type { JavaApplication } from '../common/java-application';
import { contextFailure, isFromSpring } from './context-failures';
import type { EquinoxBundles, StartRequest } from './equinox-bundles';
import type { ServiceDeadlocks } from './service-deadlocks';
import { describeMissingServices } from './service-waits';
import type { Starting } from './start-sequence';
import { findUnservedServlets } from './whiteboard';

const UNINSTALL_MS = 6000;

/** The parts of one JVM that its revisions share. */
export interface Framework {
  readonly equinox: EquinoxBundles;
  readonly configurations: ConfigurationFeed;
  readonly deadlocks: ServiceDeadlocks;
}

/** One running revision's Java bundles in Equinox. The caller stops the bundles before it calls `close`. */
export class JavaBundles {
  /** Cancels the start of a bundle that this revision gets back, for which no deployment is waiting. */
  private readonly closing = new AbortController();
  private readonly componentFailures: Message[] = [];

  constructor(
    readonly application: JavaApplication,
    private readonly framework: Framework,
    private readonly wiring: RevisionWiring,
  ) {}

  /** Why parts of the bundles that have started do nothing. */
  get warnings(): Message[] {
    const members = this.wiring.memberBundles;
    const idle = members
      .filter(lacksSpringExtender)
      .map(({ bundle }) => message('SPDE3136W', { module: bundle.name }));
    return [
      ...idle,
      ...this.componentFailures,
      ...findUnservedServlets(members, this.application.handle.process.state),
    ];
  }

  async install({ name, version }: Identity, signal: AbortSignal): Promise<void> {
    const { application, wiring } = this;
    const { equinox, configurations } = this.framework;
    // A WAR's version may be any text.
    const osgiVersion = (Version.parseLeniently(version) ?? Version.ZERO).toString();
    const installables = installablesOf(wiring, osgiVersion, {
      namespaceOf: (installed) => application.namespaceOf(installed.content, wiredNamespaceOf(installed)),
      contentsOf: ({ content }) => application.contentsOf(content),
      limits: application.context.limits,
    });
    const { host } = application.handle.process;
    const { folder } = application.host;
    const dataAreas = dataAreasOf(wiring, { application: application.context.dataDirectory, shared: folder });
    const work = async (): Promise<void> => {
      await equinox.hold(this, installables);
      await Promise.all([host.assignDataAreas(dataAreas), configurations.flush()]);
    };
    await application.handle.start(
      { module: name, work },
      (evidence) => failure('SPDE3089E', { application: name }, evidence),
      signal,
    );
  }

  /** The start is done once the bundle's contexts are up. Adds the bundle's stop to `resources`. */
  start(installed: InstalledBundle, resources: DisposableStore, signal: AbortSignal): Starting {
    const done = this.startBundle(installed, signal).then(async (stop) => {
      try {
        if (hasContexts(installed)) await this.awaitContexts(installed, signal);
      } catch (error) {
        // A plan that is not atomic runs on without this member, so it must not stay half started.
        if (!signal.aborted) await stop();
        throw error;
      } finally {
        resources.add(stop);
      }
    });
    return this.watched(installed, done);
  }

  /** Starts the bundle's web application on Tomcat, and adds its stop to `resources`. */
  serve(
    installed: InstalledBundle,
    { contextPath, documentRoot }: WebSettings,
    resources: DisposableStore,
    signal: AbortSignal,
  ): Starting<ServletProxy> {
    const { id, bundle, content, facts } = installed;
    const web = {
      name: bundle.name,
      contextPath,
      content,
      documentRoot,
      isWar: facts.type === 'war',
      bundle: {
        id,
        namespace: wiredNamespaceOf(installed),
        springModule: springModuleOf(installed),
        explainDelay: () => describeMissingServices(this.waitsOf(installed)),
        explainFailure: (evidence: Evidence) =>
          isFromSpring(evidence) ? contextFailure(bundle.name, evidence) : undefined,
      },
    };
    return this.watched(installed, this.application.serve(web, resources, signal));
  }

  async findExclusiveUse(isRestart: boolean): Promise<string | undefined> {
    if (isRestart && closesOnRestart(this.wiring))
      return 'A restart closes its Spring or Blueprint contexts.';
    const unshared = this.wiring.bundles.filter(
      ({ id, isDependency }) => isDependency && this.framework.equinox.isHeldOnlyBy(this, id),
    );
    return this.application.findExclusiveUse(new Map(unshared.map(({ id, bundle }) => [id, bundle.name])));
  }

  async close(forceStop?: AbortSignal): Promise<void> {
    this.closing.abort();
    await waitAtMost(this.framework.equinox.release(this), UNINSTALL_MS, forceStop);
    await this.application.close(forceStop);
  }

  /** Returns the bundle's stop. A repository bundle is shared with the other revisions that need it. */
  private async startBundle(
    installed: InstalledBundle,
    signal: AbortSignal,
  ): Promise<(forceStop?: AbortSignal) => Promise<void>> {
    const { application, wiring } = this;
    const { equinox } = this.framework;
    const { handle } = application;
    const { host } = handle.process;
    const { id, bundle, content, isDependency: isShared } = installed;
    const module = bundle.name;
    if (!isShared) await application.refuseNewerClasses(module, content);
    const owner = isShared ? undefined : handle.owner;
    let cancelled = signal;
    const request: StartRequest = {
      start: () =>
        handle.start(
          {
            module,
            work: (task) => host.startBundle(task, id, owner, scopeIdOf(installed, wiring)),
            explainDelay: () => describeMissingServices(this.waitsOf(installed)),
          },
          (evidence) => failure('SPDE0029E', { module }, evidence),
          cancelled,
        ),
      stop: (forceStop) =>
        application.stopModule({ module, work: (task) => host.stopBundle(task, id) }, forceStop),
    };
    const stop = (forceStop?: AbortSignal): Promise<void> =>
      equinox.withdrawRequest(id, request, isShared, forceStop);
    const started = equinox.requestStart(id, request, isShared);
    await unlessAborted(started, signal).catch((error: unknown) => {
      started.then(
        () => stop(),
        () => undefined,
      );
      throw error;
    });
    cancelled = this.closing.signal;
    return stop;
  }

  private async awaitContexts(installed: InstalledBundle, signal: AbortSignal): Promise<void> {
    const { handle } = this.application;
    const module = installed.bundle.name;
    const failures = await handle.start(
      {
        module,
        work: (task) => handle.process.host.awaitContexts(task, installed.id),
        explainDelay: () => describeMissingServices(this.waitsOf(installed)),
      },
      (evidence) => contextFailure(module, evidence),
      signal,
    );
    for (const reason of failures) this.componentFailures.push(message('SPDE3133W', { module }, { reason }));
  }

  /** Until the start is done, the search for deadlocks knows of it. */
  private watched<Result>(installed: InstalledBundle, done: Promise<Result>): Starting<Result> {
    const { application } = this;
    const over = new AbortController();
    const stopWatching = this.framework.deadlocks.watch({
      bundle: installed.bundle,
      awaited: () => this.waitsOf(installed).map(({ name }) => name),
      provided: async () => {
        const declared = await declaredServicesOf(
          installed,
          application.contentsOf(installed.content),
          application.context.limits,
        );
        // A service with `auto-export` has no names until its bean exists.
        return new Set(declared.flatMap(({ names }) => (names.length > 0 ? names : undefined)));
      },
    });
    const untilWaiting = async (): Promise<void> => {
      while (this.waitsOf(installed).length === 0) await once(application.handle.process, 'change', over);
    };
    return {
      done: done.finally(() => {
        stopWatching();
        over.abort();
      }),
      blocked: untilWaiting().catch(never),
    };
  }

  private waitsOf({ id }: InstalledBundle): ServiceWait[] {
    return waitsInJvm(this.application.handle.process).filter(({ bundleId }) => bundleId === id);
  }
}
