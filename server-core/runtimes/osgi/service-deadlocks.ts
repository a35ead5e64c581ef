import type { Bundle } from '../../osgi/bundle';
import type { Logger } from '../../serviceability/log';

/** A bundle whose activator or context has not finished starting. */
export interface StartingBundle {
  readonly bundle: Pick<Bundle, 'name' | 'runtime'>;
  /** The names of the services that it now waits for. */
  readonly awaited: () => readonly string[];
  /** The services that it will register. `undefined` stands for a name that is known only at run time. */
  readonly provided: () => Promise<ReadonlySet<string | undefined>>;
}

interface Starter extends StartingBundle {
  services?: ReturnType<StartingBundle['provided']>;
  isReported?: boolean;
}

interface Link {
  readonly waiter: Starter;
  readonly service: string;
  readonly provider: Starter;
}

/** Finds bundles that can't finish starting because each waits for a service that the next would register afterwards. */
export class ServiceDeadlocks {
  private readonly starters = new Set<Starter>();

  constructor(
    /** 0 turns the search for deadlocks off. */
    private readonly stuckSeconds: number,
    private readonly log: Logger,
  ) {}

  /** Returns a function to call once the bundle's start has ended. */
  watch(starting: StartingBundle): () => void {
    if (this.stuckSeconds === 0) return () => undefined;
    const starter = { ...starting };
    const timer = setInterval(
      () => void this.check(starter).catch(this.log.reportError),
      this.stuckSeconds * 1000,
    );
    this.starters.add(starter);
    return () => {
      clearInterval(timer);
      this.starters.delete(starter);
    };
  }

  private async check(first: Starter): Promise<void> {
    const cycle = await this.findCycle(first, first, new Set());
    if (!cycle || cycle.every(({ waiter }) => waiter.isReported)) return;
    if (!cycle.every(({ waiter }) => this.starters.has(waiter))) return;
    for (const { waiter } of cycle) waiter.isReported = true;
    const clauses = cycle.map(
      ({ waiter, service, provider }) =>
        `'${waiter.bundle.name}' waits for the service '${service}' of '${provider.bundle.name}'`,
    );
    this.log.write('SPCC0000E', {}, { reason: `${clauses.join(', and ')}.` });
  }

  private async findCycle(
    waiter: Starter,
    first: Starter,
    visited: Set<Starter>,
  ): Promise<Link[] | undefined> {
    visited.add(waiter);
    for (const link of await this.linksOf(waiter)) {
      if (link.provider === first) return [link];
      const rest = visited.has(link.provider)
        ? undefined
        : await this.findCycle(link.provider, first, visited);
      if (rest) return [link, ...rest];
    }
    return undefined;
  }

  private async linksOf(waiter: Starter): Promise<Link[]> {
    const links: Link[] = [];
    // Java and Node bundles share no services.
    const others = [...this.starters].filter(({ bundle }) => bundle.runtime === waiter.bundle.runtime);
    for (const service of waiter.awaited()) {
      for (const provider of others.filter((each) => each.awaited().length > 0)) {
        const services = await (provider.services ??= provider.provided());
        const mayProvide = services.has(undefined) && !provider.awaited().includes(service);
        if (services.has(service) || mayProvide) links.push({ waiter, service, provider });
      }
    }
    return links;
  }
}
