import type { Message } from '../../api/message';
import { NO_SETTINGS } from '../../api/run-settings';
import type { InstalledBundle } from '../../modules/install/installed-bundle';
import type { ServiceBroker } from '../../modules/service-broker';
import { never, waitAtMost } from '../../support/waiting';
import type { Activators } from './activators';
import type { Starting } from './start-sequence';

const DRAIN_MS = 5000;

export interface Lease extends Starting {
  /** Settles with the reason once the bundle's process is gone. */
  readonly ended: Promise<Message>;
  release(forceStop?: AbortSignal): Promise<void>;
}

interface Run extends Starting {
  readonly ended: Promise<Message>;
  stop(forceStop?: AbortSignal): Promise<void>;
}

interface Shared {
  readonly run: Promise<Run>;
  users: number;
  /** Set once no new lease may use this run. Settles when the run has stopped. */
  gone?: Promise<unknown>;
}

/** Runs each repository bundle that has an activator once, in a region of its own, while any application needs it. */
export class SharedBundles {
  private readonly latest = new WeakMap<InstalledBundle, Shared>();

  constructor(
    private readonly activators: Activators,
    private readonly broker: ServiceBroker,
  ) {}

  lease(installed: InstalledBundle): Lease {
    const earlier = this.latest.get(installed);
    const shared: Shared =
      earlier && !earlier.gone
        ? earlier
        : { users: 0, run: this.run(installed, earlier?.gone, () => (shared.gone ??= Promise.resolve())) };
    this.latest.set(installed, shared);
    shared.users += 1;
    return {
      done: shared.run.then(({ done }) => done),
      blocked: shared.run.then(({ blocked }) => blocked, never),
      ended: shared.run.then(({ ended }) => ended, never),
      async release(forceStop) {
        if (--shared.users === 0)
          await (shared.gone = shared.run.then(
            (run) => run.stop(forceStop),
            () => undefined,
          ));
      },
    };
  }

  private async run(
    installed: InstalledBundle,
    predecessor: Promise<unknown> | undefined,
    onEnded: () => unknown,
  ): Promise<Run> {
    const { activators, broker } = this;
    await predecessor;
    const { name, version } = installed.bundle;
    const region = await activators.openRegion(
      { name, version: version.toString() },
      installed.content,
      NO_SETTINGS,
    );
    const participant = { id: installed.id, region, configurations: [], isOverriding: false, replaces: [] };
    broker.join(participant);
    // The bundle may call `serve`, though only an application's own bundles are routed to.
    const starting = activators.start(region, installed, activators.newSocketPath());
    let isRunning = false;
    starting.done.then(
      () => (isRunning = true),
      () => undefined,
    );
    return {
      ...starting,
      ended: region.ended.finally(onEnded),
      async stop(forceStop) {
        await waitAtMost(broker.withdraw(participant), DRAIN_MS, forceStop);
        if (isRunning) await activators.stop(region, installed, forceStop);
        await region.close(forceStop);
        broker.leave(participant);
      },
    };
  }
}
