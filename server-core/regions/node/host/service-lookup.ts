import { once } from 'node:events';
import type { ServiceEvent } from '../../../api/bundle';
import { notify } from './faults';
import type { CoreFunctions } from './protocol';
import { invokeOn, outcomeOf, pack, proxyFor, type Invoke } from './service-calls';
import type { Query, Service, ServiceRegistry } from './service-registry';

/** How long a call waits for a provider that has gone to be replaced. */
const REPLACEMENT_MS = 5000;

/** Hands services to the bundles that ask for them. */
export class ServiceLookup {
  constructor(
    private readonly registry: ServiceRegistry,
    private readonly callRemote: CoreFunctions['callService'],
  ) {}

  async get(query: Query, signal: AbortSignal): Promise<object> {
    const { object } = await this.best(query, signal);
    return object ?? proxyFor(this.invokerOfBest(query));
  }

  /** Returns a function that stops the tracking. */
  track(query: Query, listener: (event: ServiceEvent<unknown>) => unknown): () => void {
    const seen = new Map<string, Omit<ServiceEvent<unknown>, 'type'>>();
    const compare = (): void => {
      const current = this.registry.find(query);
      // Arrivals first, so that a listener is never without a provider while one is replaced.
      for (const match of current) {
        if (seen.has(match.id)) continue;
        const tracked = {
          service: match.object ?? proxyFor(this.invokerOf(match)),
          properties: match.properties,
        };
        seen.set(match.id, tracked);
        notify(listener, { type: 'arrived', ...tracked });
      }
      for (const [id, tracked] of seen) {
        if (this.registry.find(query).some((match) => match.id === id)) continue;
        seen.delete(id);
        notify(listener, { type: 'departed', ...tracked });
      }
    };
    this.registry.on('change', compare);
    compare();
    return () => this.registry.off('change', compare);
  }

  private async best(query: Query, signal: AbortSignal): Promise<Service> {
    for (;;) {
      const [best] = this.registry.find(query);
      if (best) return best;
      await once(this.registry, 'change', { signal });
    }
  }

  private replacement(query: Query): Promise<Service> {
    return this.best(query, AbortSignal.timeout(REPLACEMENT_MS)).catch(() => {
      throw departed(query);
    });
  }

  private invokerOfBest(query: Query): Invoke {
    return async (member, args) => {
      for (;;) {
        const service = this.registry.find(query)[0] ?? (await this.replacement(query));
        if (service.object) return invokeOn(service.object, service.name, member, args);
        const reply = await this.callRemote({ serviceId: service.id, member, args: args && pack(args) });
        if (reply !== 'gone') return outcomeOf(reply);
        this.registry.forget(service.id);
      }
    };
  }

  private invokerOf(service: Service): Invoke {
    return async (member, args) => {
      const reply = await this.callRemote({ serviceId: service.id, member, args: args && pack(args) });
      if (reply === 'gone') throw departed(service);
      return outcomeOf(reply);
    };
  }
}

function departed({ name }: { readonly name: string }): Error {
  return new Error(`The service '${name}' is no longer registered.`);
}
