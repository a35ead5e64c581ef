import type { ApplicationInfo, Origin } from '../../api/application';
import { failure } from '../../api/failure';
import type { ServerInfo } from '../../api/server-state';
import type { UpdateFeed } from '../../api-handlers/update-feed';
import type { BuiltInPages } from '../../built-in-pages/built-in-pages';
import type { Cluster } from '../../farm/cluster-node';
import type { Shell } from '../../management/console/session';
import type { MBeanServer } from '../../management/mbeans/mbean-server';
import type { JmxBridge } from '../../monitoring/jmx-bridge';
import type { Logger } from '../../serviceability/log';
import type { StartupContext, Components } from '../setup/core';
import type { StudioComponents } from './studio-components';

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
