import type { Identity } from '../../api/application';
import { failure } from '../../api/failure';
import type { InstalledBundle } from '../../modules/install/installed-bundle';
import { dataAreasOf } from '../../modules/java/data-areas';
import { installablesOf, scopeIdOf } from '../../modules/java/installations';
import type { RevisionWiring } from '../../modules/provision/revision-wiring';
import { lenientVersionReader } from '../../osgi/version-reader';
import type { DisposableStore } from '../../support/disposable-store';
import { unlessAborted, waitAtMost } from '../../support/waiting';
import type { JavaApplication } from '../common/java-application';
import type { EquinoxBundles, StartRequest } from './equinox-bundles';

const UNINSTALL_MS = 6000;

/** One running revision's Java bundles in Equinox. They are stopped before `close`. */
export class JavaBundles {
  /** Cancels the start of a bundle that this revision gets back, for which no deployment is waiting. */
  private readonly closing = new AbortController();

  constructor(
    readonly application: JavaApplication,
    private readonly equinox: EquinoxBundles,
    private readonly wiring: RevisionWiring,
  ) {}

  async install({ name, version }: Identity, signal: AbortSignal): Promise<void> {
    const { application, equinox, wiring } = this;
    const osgiVersion = lenientVersionReader(() => undefined)(version).toString();
    const installables = installablesOf(wiring, osgiVersion, ({ content }) =>
      application.namespaceOf(content),
    );
    const { host, folder } = application.handle.process;
    const dataAreas = dataAreasOf(wiring, { application: application.context.dataDirectory, shared: folder });
    await application.handle.start(
      {
        module: name,
        work: () => equinox.hold(this, installables).then(() => host.assignDataAreas(dataAreas)),
      },
      (evidence) => failure('SPDE3089E', { application: name }, evidence),
      signal,
    );
  }

  /** Adds the bundle's stop to `resources`. A repository bundle is shared with the other revisions that need it. */
  async start(installed: InstalledBundle, resources: DisposableStore, signal: AbortSignal): Promise<void> {
    const { application, equinox, wiring } = this;
    const { handle } = application;
    const { host } = handle.process;
    const { id, bundle, content } = installed;
    const [module, isShared] = [bundle.name, installed.repositoryStamp !== undefined];
    if (!isShared) await application.refuseNewerClasses(module, content);
    const owner = isShared ? undefined : handle.owner;
    let cancelled = signal;
    const request: StartRequest = {
      start: () =>
        handle.start(
          { module, work: (task) => host.startBundle(task, id, owner, scopeIdOf(installed, wiring)) },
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
    resources.add(stop);
  }

  findExclusiveUse(): Promise<string | undefined> {
    const unshared = this.wiring.bundles.filter(
      ({ id, repositoryStamp }) => repositoryStamp !== undefined && this.equinox.isHeldOnlyBy(this, id),
    );
    return this.application.findExclusiveUse(new Map(unshared.map(({ id, bundle }) => [id, bundle.name])));
  }

  async close(forceStop?: AbortSignal): Promise<void> {
    this.closing.abort();
    await waitAtMost(this.equinox.release(this), UNINSTALL_MS, forceStop);
    await this.application.close(forceStop);
  }
}
