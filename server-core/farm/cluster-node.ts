import { randomUUID } from 'node:crypto';
import os from 'node:os';
import type { ClusterInfo, NodeInfo } from '../api/cluster';
import { Failure } from '../api/failure';
import { explain } from '../api/message';
import type { ClusterMembers } from '../cluster/members';
import type { RedisLink } from '../cluster/redis-link';
import type { Deployer } from '../deployer/deployer';
import type { Logger } from '../serviceability/log';
import { pause } from '../support/waiting';
import type { Farm } from './farm';

const HEARTBEAT_MS = 1000;

interface ClusterNodeDependencies {
  readonly redis: Pick<RedisLink, 'address' | 'isUp'>;
  readonly members: ClusterMembers;
  readonly farm: Pick<Farm, 'catchUp' | 'idle'>;
  readonly deployer: Pick<Deployer, 'listApplications' | 'listDeployments'>;
  readonly jvmRoute: string;
  readonly log: Logger;
}

/** This server as a cluster member. Each second it reports what it runs, and follows the farm's list. */
export class ClusterNode {
  private readonly id = randomUUID();
  private readonly leaving = new AbortController();
  private heartbeats?: Promise<void>;

  constructor(private readonly dependencies: ClusterNodeDependencies) {}

  get info(): ClusterInfo {
    const { redis } = this.dependencies;
    return { address: redis.address, isConnected: redis.isUp, nodeId: this.id };
  }

  /** Returns once each file that the farm already lists has been deployed here, or has failed. */
  async join(): Promise<void> {
    const { farm } = this.dependencies;
    const first = this.heartbeat();
    this.heartbeats = first.then(() => this.repeatHeartbeat());
    await first;
    await farm.idle();
  }

  async listNodes(): Promise<NodeInfo[]> {
    const { members } = this.dependencies;
    await members.announce(this.describe());
    return members.list();
  }

  async leave(): Promise<void> {
    const { members } = this.dependencies;
    this.leaving.abort();
    await this.heartbeats;
    await members.leave(this.id).catch(() => undefined);
  }

  private describe(): NodeInfo {
    const { deployer, jvmRoute } = this.dependencies;
    return {
      id: this.id,
      jvmRoute,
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

  private async repeatHeartbeat(): Promise<void> {
    const { signal } = this.leaving;
    while (!signal.aborted) {
      await pause(HEARTBEAT_MS, signal);
      await this.heartbeat();
    }
  }

  private async heartbeat(): Promise<void> {
    const { members, farm, log } = this.dependencies;
    if (this.leaving.signal.aborted) return;
    try {
      await members.announce(this.describe());
      await farm.catchUp();
    } catch (error) {
      // A Failure means that Redis is unavailable, which RedisLink has logged already.
      if (!(error instanceof Failure)) log.reportError(error);
    }
  }
}
