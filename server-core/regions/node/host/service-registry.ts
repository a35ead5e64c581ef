import { randomUUID } from 'node:crypto';
import { EventEmitter } from 'node:events';
import type { ServiceProperties } from '../../../api/bundle';
import type { Filter } from '../../../osgi/filter';
import { matchesService, propertyOf } from '../../../osgi/service-filter';
import type { ServiceCall, ExportedService, ServiceReply } from './protocol';
import { answer } from './service-calls';

const SCOPE_PROPERTY = 'com.springsource.service.scope';

export interface Service extends ExportedService {
  /** Set for a service that lives in this region. */
  readonly object?: object;
  /** Set for a service that is visible only within its scope. */
  readonly scope?: string;
}

export interface Query {
  readonly name: string;
  readonly filter?: Filter;
  readonly scope?: string;
}

/** The services that this region can see: its own, and the global ones of others. */
export class ServiceRegistry extends EventEmitter<{ change: [] }> {
  private local: readonly Service[] = [];
  private remote: readonly Service[] = [];

  constructor() {
    super();
    this.setMaxListeners(0);
  }

  get exported(): ExportedService[] {
    return this.local
      .filter(({ scope }) => scope === undefined)
      .map(({ id, name, properties }) => ({ id, name, properties }));
  }

  /** Returns a function that unregisters the service. */
  register(
    name: string,
    object: object,
    properties: ServiceProperties,
    scope: string | undefined,
  ): () => void {
    const service = { id: randomUUID(), name, object, properties, scope };
    this.local = [...this.local, service];
    this.emit('change');
    return () => {
      this.local = this.local.filter((other) => other !== service);
      this.emit('change');
    };
  }

  setRemote(services: readonly Service[]): void {
    this.remote = services;
    this.emit('change');
  }

  /** Drops a remote service that a call found gone, before the core's updated list arrives. */
  forget(id: string): void {
    this.setRemote(this.remote.filter((service) => service.id !== id));
  }

  /** The matching services, best first. Matches in the caller's own scope hide all others. */
  find({ name, filter, scope }: Query): Service[] {
    const matches = [...this.local, ...this.remote].filter(
      (service) => service.name === name && (!filter || matchesService(filter, service)),
    );
    const own = matches.filter((service) => scope !== undefined && service.scope === scope);
    const visible = own.length > 0 ? own : matches.filter((service) => service.scope === undefined);
    return visible.sort((one, other) => rankingOf(other) - rankingOf(one));
  }

  async answer(call: ServiceCall): Promise<ServiceReply> {
    const service = this.local.find(({ id }) => id === call.serviceId);
    return service?.object ? answer(service.object, service.name, call) : 'gone';
  }
}

/** The scope in which a service of a bundle in `scope` is visible; `undefined` if it is global. */
export function scopeOfService(properties: ServiceProperties, scope: string | undefined): string | undefined {
  return propertyOf(properties, SCOPE_PROPERTY) === 'global' ? undefined : scope;
}

function rankingOf({ properties }: Service): number {
  return Number(propertyOf(properties, 'service.ranking')) || 0;
}
