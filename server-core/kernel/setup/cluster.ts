import { ClusterMembers } from '../../cluster/members';
import { RedisLink } from '../../cluster/redis-link';
import type { Deployer } from '../../deployer/deployer';
import { Archiver } from '../../farm/archiver';
import { ClusterNode } from '../../farm/cluster-node';
import { Farm } from '../../farm/farm';
import { FarmStore } from '../../farm/farm-store';
import type { ModuleSystem } from '../../modules/module-system';
import type { StartupContext } from './context';

export interface Cluster {
  readonly node: ClusterNode;
  readonly farm: Farm;
}

/** Connects to Redis, if the configuration names one. */
export async function openRedis({
  settings,
  log,
  resources,
  changes,
}: StartupContext): Promise<RedisLink | undefined> {
  const { redis: url, name = '' } = settings.config.servletContainer.servletContainer.cluster ?? {};
  if (!url) return undefined;
  const redis = new RedisLink(url, name, (event) => log.as('cluster').report(event));
  redis.on('up', changes.notify).on('down', changes.notify);
  resources.add(() => redis.close());
  await redis.open();
  return redis;
}

/** The node does not join the cluster until the server opens. */
export function setUpCluster(
  { settings: { config }, log, resources }: StartupContext,
  { redis, deployer, modules }: { redis: RedisLink; deployer: Deployer; modules: ModuleSystem },
): Cluster {
  const farm = new Farm({
    store: new FarmStore(redis),
    archiver: new Archiver(config.deployer.deployer.limits, modules),
    deployer,
    farmDeployments: deployer.farmDeployments,
    log: log.as('farm'),
  });
  const node = new ClusterNode({
    redis,
    members: new ClusterMembers(redis),
    farm,
    deployer,
    jvmRoute: config.servletContainer.servletContainer.jvmRoute,
    log: log.as('cluster'),
  });
  resources.add(() => node.leave());
  return { node, farm };
}
