import type { RequestListener } from 'node:http';
import { format } from 'node:util';
import type {
  BundleContext,
  Logger,
  MBeanRegistration,
  Registration,
  ServiceProperties,
  WebRegistration,
} from '../../../api/bundle';
import type { ServiceInfo, ServiceWait } from '../../../api/bundles';
import { traceLevels } from '../../../api/log';
import { LONGEST_ENTRY, shortened } from '../../../api/shortened';
import { parseFilter } from '../../../osgi/filter';
import { never } from '../../../support/waiting';
import type { Configurations } from './configurations';
import { expectArgument } from './faults';
import type { MBeans } from './mbeans';
import { plainValueOf } from './plain-value';
import type { CoreFunctions, HostedBundle } from './protocol';
import type { ServiceLookup } from './service-lookup';
import { scopeOfService, type Query, type ServiceRegistry } from './service-registry';
import { WebEndpoint } from './web-endpoint';

/** The objects that all bundles of a region share. */
export interface ContextDependencies {
  readonly registry: ServiceRegistry;
  readonly lookup: ServiceLookup;
  readonly configurations: Configurations;
  readonly mbeans: MBeans;
  readonly log: CoreFunctions['log'];
  readonly notify: CoreFunctions['notify'];
  /** Called when the region's state may have changed. */
  readonly onChange: () => void;
}

/** Holds one bundle's context, and all that the bundle has registered through it. */
export class ContextOwner {
  readonly context: BundleContext;
  readonly services = new Set<Omit<ServiceInfo, 'bundleId'>>();
  readonly waits = new Set<Omit<ServiceWait, 'bundleId'>>();
  /** The names of the services that the bundle has asked for. */
  readonly uses = new Set<string>();
  endpoint?: WebEndpoint;
  private readonly registrations = new Set<Registration>();
  private readonly closing = new AbortController();

  constructor(
    private readonly bundle: HostedBundle,
    private readonly dependencies: ContextDependencies,
  ) {
    const { symbolicName, version } = bundle;
    const { lookup, configurations } = dependencies;
    // Arrow functions, so that an activator may destructure its context.
    this.context = {
      bundle: Object.freeze({ symbolicName, version }),
      serve: (handler) => this.serve(handler),
      registerService: (name, service, properties) => {
        expectArgument(isText(name) && isObject(service), 'registerService', 'a name and an object');
        return this.registerService(name, service, checkedProperties(properties));
      },
      getService: (name, filter) => this.getService(name, filter) as Promise<never>,
      trackServices: (name, filter, listener) => {
        expectArgument(
          typeof listener === 'function',
          'trackServices',
          'a name, a filter or null, and a function',
        );
        return this.own(() =>
          lookup.track(this.queryOf('trackServices', name, filter), listener as (event: unknown) => unknown),
        );
      },
      configuration: (pid) => {
        expectArgument(isText(pid), 'configuration', "a .properties file's name, less its extension");
        return {
          get values() {
            return configurations.valuesOf(pid);
          },
          get: (key) => new Map(Object.entries(configurations.valuesOf(pid))).get(key),
          onChange: (listener) => this.own(() => configurations.watch(pid, listener)),
        };
      },
      logger: (name) => this.loggerNamed(isText(name) ? name : symbolicName),
      registerMBean: (objectName, bean) => {
        expectArgument(isText(objectName) && isObject(bean), 'registerMBean', 'an object name and an object');
        return this.registerMBean(objectName, bean);
      },
    };
  }

  close(): void {
    this.closing.abort();
    for (const registration of [...this.registrations].reverse()) registration.unregister();
    this.endpoint?.close();
  }

  private own(register: () => () => void): Registration {
    if (this.closing.signal.aborted) throw new Error(`The bundle '${this.bundle.symbolicName}' has stopped.`);
    const withdraw = register();
    const registration: Registration = {
      unregister: () => {
        if (!this.registrations.delete(registration)) return;
        withdraw();
        this.dependencies.onChange();
      },
    };
    this.registrations.add(registration);
    this.dependencies.onChange();
    return registration;
  }

  private registerService(name: string, object: object, properties: ServiceProperties): Registration {
    const service = { name, properties, scope: scopeOfService(properties, this.bundle.scope) };
    return this.own(() => {
      const withdraw = this.dependencies.registry.register(name, object, properties, service.scope);
      this.services.add(service);
      return () => {
        this.services.delete(service);
        withdraw();
      };
    });
  }

  private registerMBean(source: string, bean: object): MBeanRegistration {
    const { mbeans, notify } = this.dependencies;
    const registration = this.own(() => mbeans.register(source, bean));
    return {
      ...registration,
      notify: (type, message = '', data) => {
        expectArgument(
          isText(type) && typeof message === 'string',
          'registerMBean().notify',
          'a type and a message',
        );
        if (this.registrations.has(registration))
          notify({ source, type, message, userData: plainValueOf(data) });
      },
    };
  }

  private serve(handler: RequestListener): WebRegistration {
    const { socketPath, symbolicName } = this.bundle;
    expectArgument(typeof handler === 'function', 'serve', 'a request listener, such as an Express app');
    if (socketPath === undefined)
      throw new Error(
        `'${symbolicName}' has nowhere to serve. Add a header such as 'Web-ContextPath: /shop' to its META-INF/MANIFEST.MF.`,
      );
    const endpoint = (this.endpoint ??= new WebEndpoint(socketPath));
    if (endpoint.handler)
      throw new Error(`'${symbolicName}' is already serving. Unregister that handler first.`);
    const registration = this.own(() => {
      endpoint.handler = handler;
      return () => (endpoint.handler = undefined);
    });
    return { ...registration, server: endpoint.server };
  }

  private async getService(name: string, filter: string | null | undefined): Promise<object> {
    const { registry, lookup, onChange } = this.dependencies;
    const query = this.queryOf('getService', name, filter);
    const wait = { name, filter: filter ?? undefined };
    if (registry.find(query).length === 0) this.waits.add(wait);
    if (this.waits.has(wait)) onChange();
    try {
      // If the bundle stops while it waits, the promise never settles: nobody is left to handle it.
      return await lookup.get(query, this.closing.signal).catch(never);
    } finally {
      if (this.waits.delete(wait)) onChange();
    }
  }

  private queryOf(method: string, name: string, filter: unknown): Query {
    expectArgument(
      isText(name) && (!filter || isText(filter)),
      method,
      "a name, and an LDAP filter such as '(lang=en)' or none",
    );
    if (!this.uses.has(name)) this.dependencies.onChange();
    this.uses.add(name);
    return { name, filter: isText(filter) ? parseFilter(filter) : undefined, scope: this.bundle.scope };
  }

  private loggerNamed(name: string): Logger {
    const writers = traceLevels.map((level) => [
      level,
      (...parts: unknown[]) => this.dependencies.log(name, level, shortened(format(...parts), LONGEST_ENTRY)),
    ]);
    return Object.fromEntries(writers) as Logger;
  }
}

function isText(value: unknown): value is string {
  return typeof value === 'string' && value !== '';
}

function isObject(value: unknown): boolean {
  return Object(value) === value;
}

function checkedProperties(properties: unknown): ServiceProperties {
  const isScalar = (value: unknown): boolean =>
    typeof value === 'string' || typeof value === 'boolean' || Number.isFinite(value);
  const entries = Object.entries(properties ?? {}).filter(([, value]) => value !== undefined);
  for (const [name, value] of entries)
    expectArgument(
      [value].flat().every(isScalar),
      'registerService',
      `the property '${name}' to be text, a number, a boolean or a list of those`,
    );
  return Object.freeze(structuredClone(Object.fromEntries(entries)));
}
