import type { ConfigurationValues, ServiceProperties } from '../../../api/bundle';
import type { ServiceInfo, ServiceWait } from '../../../api/bundles';
import type { TraceLevel } from '../../../api/log';
import type { MBeanEvent } from '../../../api/mbeans';

export interface HostedBundle {
  readonly id: string;
  readonly symbolicName: string;
  readonly version: string;
  readonly scope?: string;
  /** The folder of the bundle's files. */
  readonly root: string;
  /** The Bundle-Activator, as the manifest writes it. */
  readonly activator: string;
  /** Where `serve` listens; absent if the bundle has no context path. */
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

/** A region's state, as reported to the core. It is sent whole, so that no change can be missed. */
export interface RegionState {
  /** The services that other regions may call. Scoped services never leave their region. */
  readonly services: readonly ExportedService[];
  /** All of the region's services, scoped or not, for display. */
  readonly registered: readonly ServiceInfo[];
  readonly mbeans: readonly string[];
  /** The ids of the bundles that are serving. */
  readonly serving: readonly string[];
  /** The services that bundles are waiting for. */
  readonly waits: readonly ServiceWait[];
  readonly uses: readonly ServiceWait[];
}

/** The state that the core sends to a region: other regions' services, and the configurations. */
export interface SharedState {
  readonly services: readonly ExportedService[];
  readonly configurations: readonly (readonly [pid: string, values: ConfigurationValues])[];
}

/** A call with no `member` calls the service itself, and one with no `args` reads the member. */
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
  | {
      readonly kind: 'invoke';
      readonly name: string;
      readonly args: readonly unknown[];
      readonly signature?: readonly string[];
    };

export type MBeanReply = { readonly value: unknown } | { readonly fault: Fault };

/** The calls from the core to a region. Errors are returned, since the channel carries only JSON. */
export interface HostFunctions {
  start(bundle: HostedBundle): Promise<Fault | undefined>;
  stop(bundleId: string): Promise<Fault | undefined>;
  update(sharedState: SharedState): void;
  callService(call: ServiceCall): Promise<ServiceReply>;
  askMBean(objectName: string, request: MBeanRequest): Promise<MBeanReply>;
}

/** The calls from a region to the core. */
export interface CoreFunctions {
  readonly update: (state: RegionState) => void;
  readonly callService: (call: ServiceCall) => Promise<ServiceReply>;
  readonly log: (logger: string, level: TraceLevel, text: string) => void;
  readonly notify: (event: MBeanEvent) => void;
}

/** The `dmStudio` field of the package.json above each installed bundle's files. */
export interface AllowedImports {
  readonly bundle: string;
  /** The packages that the bundle may load by name. */
  readonly packages: readonly string[];
  /** Optional imports that nothing provides. */
  readonly unwired: readonly string[];
}
