import { nodeSchema, type NodeInfo } from '../api/cluster';
import type { RedisLink } from './redis-link';

/** A node that has sent no heartbeat for this long has left. */
const PRESENCE_MS = 5000;

/** The cluster's nodes. Each node renews a key that expires, so none has to agree with another. */
export class ClusterMembers {
  constructor(private readonly redis: RedisLink) {}

  async announce(node: NodeInfo): Promise<void> {
    const { redis } = this;
    await redis.send('SET', redis.key('node', node.id), JSON.stringify(node), 'PX', String(PRESENCE_MS));
    await redis.send('SADD', redis.key('nodes'), node.id);
  }

  async leave(id: string): Promise<void> {
    await this.redis.send('DEL', this.redis.key('node', id));
  }

  async list(): Promise<NodeInfo[]> {
    const { redis } = this;
    const nodes: NodeInfo[] = [];
    for (const id of await redis.send<string[]>('SMEMBERS', redis.key('nodes'))) {
      const json = await redis.send<string | null>('GET', redis.key('node', id));
      const node = json === null ? undefined : nodeSchema.safeParse(JSON.parse(json)).data;
      if (node) nodes.push(node);
      else await redis.send('SREM', redis.key('nodes'), id);
    }
    return nodes.sort((one, other) => one.jvmRoute.localeCompare(other.jvmRoute));
  }
}
