import { hasSameNameAndVersion, type NameAndVersion } from './application';
import type { Message } from './message';

/** A process that runs an application's code, or a repository bundle's. */
export interface RegionInfo extends NameAndVersion {
  readonly pid: number;
  /** With -debug, where a debugger attaches. */
  readonly inspectorUrl?: string;
  /** Set while the process's event loop is stuck, and says where. */
  readonly deadlock?: Message;
  /** For the JVM, the applications that share it. */
  readonly guests?: readonly HostedAppInfo[];
}

export interface HostedAppInfo extends NameAndVersion {
  /** True if one of the application's threads is deadlocked. */
  readonly isStuck: boolean;
}

export function runsIn(application: NameAndVersion, region: RegionInfo): boolean {
  return (region.guests ?? [region]).some((each) => hasSameNameAndVersion(each, application));
}

export interface Usage {
  readonly memoryBytes: number;
  readonly cpuSeconds: number;
}
