import type { ConfigurationValues, ServiceProperties } from '../../../api/bundle';
import type { ServiceInfo, ServiceWait } from '../../../api/bundles';
import type { TraceLevel } from '../../../api/log';
import type { MBeanEvent } from '../../../api/mbeans';

export interface HostedBundle {
  readonly id: string;
  readonly symbolicName: string;
  readonly version: string;
  readonly scope?: string;
  /** The folder of its files. */
  readonly root: string;
  /** As its manifest writes it. */
  readonly activator: string;
  /** Where `serve` listens; absent if it has no context path. */
  readonly socketPath?: string;
}

export interface Fault {
  readonly reason: string;
  readonly detail?: string;
}

export interface ExportedService {
  readonly id: string;
  readonly name: string;
  readonly properties: ServiceProperties;
}

/** All that a region shows of itself. It is sent whole, so that no change can be missed. */
export interface RegionState {
  /** Scoped services never leave their region. */
  readonly services: readonly ExportedService[];
  /** All of its services, for people to read. */
  readonly registered: readonly ServiceInfo[];
  readonly mbeans: readonly string[];
  /** The ids of the bundles that are serving. */
  readonly serving: readonly string[];
  /** The services that bundles are waiting for. */
  readonly waits: readonly ServiceWait[];
  readonly uses: readonly ServiceWait[];
}

/** All that a region sees of the others. */
export interface SharedState {
  readonly services: readonly ExportedService[];
  readonly configurations: readonly (readonly [pid: string, values: ConfigurationValues])[];
}

/** With no member it calls the service itself, and with no arguments it reads the member. */
export interface ServiceCall {
  readonly serviceId: string;
  readonly member?: string;
  readonly args?: Packed;
}

/** A structured clone, as text. The core only passes it on, since its V8 may be another version. */
export type Packed = string;

/** `gone` means that the call never ran, so it may be tried elsewhere. */
export type ServiceReply =
  { readonly value: Packed } | { readonly thrown: Packed } | { readonly lost: string } | 'gone';

export type MBeanRequest =
  | { readonly kind: 'describe' }
  | { readonly kind: 'read'; readonly name: string }
  | { readonly kind: 'write'; readonly name: string; readonly value: unknown }
  | { readonly kind: 'invoke'; readonly name: string; readonly args: readonly unknown[] };

export type MBeanReply = { readonly value: unknown } | { readonly fault: Fault };

/** What the core asks of a region. Errors are results, since the channel carries JSON. */
export interface HostFunctions {
  start(bundle: HostedBundle): Promise<Fault | undefined>;
  stop(bundleId: string): Promise<Fault | undefined>;
  update(sharedState: SharedState): void;
  callService(call: ServiceCall): Promise<ServiceReply>;
  askMBean(objectName: string, request: MBeanRequest): Promise<MBeanReply>;
}

/** What a region asks of the core. */
export interface CoreFunctions {
  readonly update: (state: RegionState) => void;
  readonly callService: (call: ServiceCall) => Promise<ServiceReply>;
  readonly log: (logger: string, level: TraceLevel, text: string) => void;
  readonly notify: (event: MBeanEvent) => void;
}

/** The `dmStudio` field of the package.json above each installed bundle's files. */
export interface BundleBoundary {
  readonly bundle: string;
  /** Those that it may load by name. */
  readonly packages: readonly string[];
  /** Optional imports that nothing provides. */
  readonly unwired: readonly string[];
}
