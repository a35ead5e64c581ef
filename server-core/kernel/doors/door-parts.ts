import type { ApplicationInfo, Origin } from '../../api/application';
import { failure } from '../../api/failure';
import type { ServerInfo } from '../../api/server-state';
import type { Shell } from '../../management/console/session';
import type { MBeanServer } from '../../management/mbeans/mbean-server';
import type { Logger } from '../../serviceability/log';
import type { Blueprint, Parts } from '../assembly';
import type { BuiltInPages } from '../parts/built-in-pages';
import type { Cluster } from '../parts/cluster';
import type { JmxBridge } from '../parts/jmx-bridge';
import type { StudioParts } from './studio-parts';
import type { UpdateFeed } from './update-feed';

export interface DoorParts extends Parts, StudioParts, Blueprint {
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

export function clusterOf({ cluster }: DoorParts): Cluster {
  if (!cluster) throw failure('SPSC3012E', {});
  return cluster;
}
