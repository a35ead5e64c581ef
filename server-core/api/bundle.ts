/** The API for a Node bundle's activator. These types are published as `dm-studio/bundle`. */
import type { RequestListener, Server } from 'node:http';

/** The module that `Bundle-Activator` names. Both functions may be async. */
export interface BundleActivator {
  start(context: BundleContext): unknown;
  stop?(context: BundleContext): unknown;
}

/** All that a bundle registers through its context is withdrawn when it stops. */
export interface BundleContext {
  readonly bundle: { readonly symbolicName: string; readonly version: string };
  /** Serves a request listener, such as an Express app, at the bundle's `Web-ContextPath`. */
  serve(handler: RequestListener): WebRegistration;
  /**
   * Registers a service. In a PAR or scoped plan only the other members see it, unless its
   * `com.springsource.service.scope` is `global`.
   */
  registerService(name: string, service: object, properties?: ServiceProperties): Registration;
  /**
   * Waits for the best service that matches the name and LDAP filter. If it comes from another application
   * and that provider is replaced, calls go to the replacement.
   */
  getService<Service = UntypedService>(name: string, filter?: string | null): Promise<Awaitable<Service>>;
  /** Reports the matching services that exist now, and then each that arrives or departs. */
  trackServices<Service = UntypedService>(
    name: string,
    filter: string | null | undefined,
    listener: (event: ServiceEvent<Service>) => unknown,
  ): Registration;
  /** The `.properties` artifact of that name; it has no values while none is deployed. */
  configuration(pid: string): Configuration;
  logger(name?: string): Logger;
  /**
   * Registers an MBean. The bean's functions are operations, and its other properties are attributes. Names
   * that start with `_` are left out.
   */
  registerMBean(objectName: string, bean: object): MBeanRegistration;
}

export interface Registration {
  unregister(): void;
}

export interface MBeanRegistration extends Registration {
  /** Sends a notification from the bean, such as `notify('cache.full', 'No room left', { size })`. */
  notify(type: string, message?: string, data?: unknown): void;
}

export interface WebRegistration extends Registration {
  /** The HTTP server, for WebSocket libraries to attach to. */
  readonly server: Server;
}

export type PropertyValue = string | number | boolean | readonly (string | number | boolean)[];

/** Among matching services, the one with the highest `service.ranking` is best, and then the oldest. */
export type ServiceProperties = Readonly<Record<string, PropertyValue>>;

// eslint-disable-next-line @typescript-eslint/no-explicit-any -- without a type argument, nothing is known of it
export type UntypedService = any;

/** A service may live in another process, so each call and each property must be awaited. */
export type Awaitable<Service> = 0 extends 1 & Service
  ? UntypedService
  : Service extends (...args: infer Args) => infer Result
    ? (...args: Args) => Awaited<Result> | Promise<Awaited<Result>>
    : {
        readonly [Key in keyof Service]: Service[Key] extends (...args: never) => unknown
          ? Awaitable<Service[Key]>
          : Service[Key] | PromiseLike<Service[Key]>;
      };

export interface ServiceEvent<Service = UntypedService> {
  readonly type: 'arrived' | 'departed';
  /** The same object in a service's `arrived` and `departed` events. */
  readonly service: Awaitable<Service>;
  readonly properties: ServiceProperties;
}

export type ConfigurationValues = Readonly<Record<string, string>>;

export interface Configuration {
  /** Always the current values. */
  readonly values: ConfigurationValues;
  get(key: string): string | undefined;
  onChange(listener: (values: ConfigurationValues) => unknown): Registration;
}

/** Arguments are formatted as `console.log` does. */
export type Logger = Readonly<
  Record<'error' | 'warn' | 'info' | 'debug' | 'verbose', (...parts: unknown[]) => void>
>;
