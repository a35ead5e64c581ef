import type { Logger } from '../../serviceability/log';
import { never, waitAtMost } from '../../support/waiting';
import type { InstalledBundle } from '../install/installed-bundle';
import type { Activators, Starting } from './activators';
import type { Exchange } from './exchange';

const DRAIN_MS = 5000;

export interface Lease extends Starting {
  release(hurry?: AbortSignal): Promise<void>;
}

interface Run extends Starting {
  stop(hurry?: AbortSignal): Promise<void>;
}

interface Shared {
  readonly run: Promise<Run>;
  users: number;
  /** Set once it is no more use to a newcomer; settles when it has stopped. */
  gone?: Promise<unknown>;
}

/** Runs each repository bundle that has an activator once, in a region of its own, while any application needs it. */
export class SharedBundles {
  private readonly latest = new WeakMap<InstalledBundle, Shared>();

  constructor(
    private readonly activators: Activators,
    private readonly exchange: Exchange,
    private readonly log: Logger,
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
      async release(hurry) {
        if (--shared.users === 0)
          await (shared.gone = shared.run.then(
            (run) => run.stop(hurry),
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
    const { activators, exchange, log } = this;
    await predecessor;
    const region = await activators.openRegion(installed.bundle.name, installed.content);
    const participant = { id: installed.id, region, configurations: [], isOverriding: false, replaces: [] };
    exchange.join(participant);
    // It may call `serve`, though only an application's own bundles are routed to.
    const starting = activators.start(region, installed, activators.newSocketPath());
    let isRunning = false;
    starting.done.then(
      () => (isRunning = true),
      () => undefined,
    );
    void region.ended.then((problem) => {
      onEnded();
      if (isRunning) log.report(problem);
    });
    return {
      ...starting,
      async stop(hurry) {
        await waitAtMost(exchange.withdraw(participant), DRAIN_MS, hurry);
        if (isRunning) await activators.stop(region, installed, hurry);
        isRunning = false;
        await region.close(hurry);
        exchange.leave(participant);
      },
    };
  }
}
