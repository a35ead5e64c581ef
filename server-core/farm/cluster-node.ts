import { randomUUID } from 'node:crypto';
import os from 'node:os';
import type { ClusterInfo, NodeInfo } from '../api/cluster';
import { Failure } from '../api/failure';
import { explain } from '../api/message';
import { ClusterMembers } from '../cluster/members';
import { RedisLink } from '../cluster/redis-link';
import type { Deployer } from '../deployer/deployer';
import type { StartupContext } from '../kernel/setup/core';
import type { ModuleSystem } from '../modules/module-system';
import { never, waitAtMost } from '../support/waiting';
import { Farm } from './farm';
import { FarmStore } from './farm-store';

const BEAT_MS = 1000;

/** Absent unless the configuration names a Redis. It is opened before the applications, which keep sessions there. */
export async function openRedis({
  settings,
  log,
  resources,
  onChange,
}: StartupContext): Promise<RedisLink | undefined> {
  const { redis: url, name = '' } = settings.config.servletContainer.servletContainer.cluster ?? {};
  if (!url) return undefined;
  const redis = new RedisLink(url, name, (event) => log.as('cluster').report(event));
  redis.on('up', onChange).on('down', onChange);
  resources.add(() => redis.close());
  await redis.open();
  return redis;
}

/** This server as a node: it says each second what it runs, and takes up the farm's changes. */
export class Cluster {
  readonly farm: Farm;
  private readonly id = randomUUID();
  private readonly members: ClusterMembers;
  private readonly leaving = new AbortController();
  private beating?: Promise<void>;

  constructor(
    private readonly redis: RedisLink,
    private readonly deployer: Deployer,
    modules: ModuleSystem,
    private readonly startup: StartupContext,
  ) {
    const { limits } = startup.settings.config.deployer.deployer;
    this.members = new ClusterMembers(redis);
    this.farm = new Farm(new FarmStore(redis), deployer, modules, limits, startup.log.as('farm'));
  }

  get info(): ClusterInfo {
    return { address: this.redis.address, isConnected: this.redis.isUp, nodeId: this.id };
  }

  /** Returns once what the farm had has been dealt with. */
  async join(): Promise<void> {
    const first = this.beat();
    this.beating = first.then(() => this.keepBeating());
    await first;
    await this.farm.idle();
  }

  async listNodes(): Promise<NodeInfo[]> {
    await this.members.announce(this.node);
    return this.members.list();
  }

  async leave(): Promise<void> {
    this.leaving.abort();
    await this.beating;
    await this.members.leave(this.id).catch(() => undefined);
  }

  private get node(): NodeInfo {
    const { deployer, startup } = this;
    return {
      id: this.id,
      jvmRoute: startup.settings.config.servletContainer.servletContainer.jvmRoute,
      host: os.hostname(),
      applications: deployer
        .listApplications()
        .map(({ name, version, state, origin }) => ({ name, version, state, isFarmed: origin === 'Farm' })),
      failures: deployer
        .listDeployments()
        .flatMap(({ origin, fileName, problem }) =>
          origin === 'Farm' && problem ? { fileName, reason: explain(problem).message } : [],
        ),
    };
  }

  private async keepBeating(): Promise<void> {
    const { signal } = this.leaving;
    while (!signal.aborted) {
      await waitAtMost(never(), BEAT_MS, signal);
      await this.beat();
    }
  }

  /** The link has said so if Redis is away. */
  private async beat(): Promise<void> {
    if (this.leaving.signal.aborted) return;
    try {
      await this.members.announce(this.node);
      await this.farm.catchUp();
    } catch (error) {
      if (!(error instanceof Failure)) this.startup.log.as('cluster').reportError(error);
    }
  }
}
