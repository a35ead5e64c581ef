import type { ApplicationInfo, Origin } from '../../api/application';
import { failure } from '../../api/failure';
import type { ServerInfo } from '../../api/server-state';
import type { Shell } from '../../management/console/session';
import type { MBeanServer } from '../../management/mbeans/mbean-server';
import type { Logger } from '../../serviceability/log';
import type { StartupContext, Components } from '../assembly';
import type { BuiltInPages } from '../setup/built-in-pages';
import type { Cluster } from '../setup/cluster';
import type { JmxBridge } from '../setup/jmx-bridge';
import type { StudioComponents } from './studio-components';
import type { UpdateFeed } from './update-feed';

export interface HandlerDependencies extends Components, StudioComponents, StartupContext {
  readonly mbeans: MBeanServer;
  readonly pages: BuiltInPages;
  readonly shell: Shell;
  readonly bridge: JmxBridge;
  readonly feed: UpdateFeed;
  readonly getServer: () => ServerInfo;
  /** With the server's own pages. */
  readonly listApplications: () => ApplicationInfo[];
  readonly shutdown: (immediate: boolean) => void;
}

/** All that differs between doors. */
export interface Caller {
  readonly origin: Origin;
  readonly log: Logger;
  /** Whether a deployment that lacks a dependency waits for it, unless it says otherwise. */
  readonly retry: boolean;
}

export function clusterOf({ cluster }: HandlerDependencies): Cluster {
  if (!cluster) throw failure('SPSC3012E', {});
  return cluster;
}
