import { createHash, randomUUID } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { appAddressSchema, type AppAddress } from '../api/cluster';
import type { RedisLink } from '../cluster/redis-link';

const CHUNK_BYTES = 256 * 1024;
/** For an upload that is broken off, and for nodes that are still reading what has been replaced. */
const GRACE_MS = String(10 * 60_000);

/** In place of an edition. The file stays listed, so a Redis that has lost its data withdraws nothing. */
export const WITHDRAWN = '';
/** In place of an edition. Another file has its application now, and it serves until that one is deployed. */
export const SUPERSEDED = 'superseded';

/** The farm's archives, in Redis. An edition names one publication, and ends with its checksum. */
export class FarmStore {
  constructor(private readonly redis: RedisLink) {}

  /** Editions, by file name. */
  list(): Promise<Map<string, string>> {
    return this.readHash('farm');
  }

  /** By file name, of all that are not withdrawn. */
  async claims(): Promise<[string, AppAddress][]> {
    return [...(await this.readHash('claims'))].flatMap(([fileName, said]): [string, AppAddress][] => {
      const claim = appAddressSchema.safeParse(JSON.parse(said)).data;
      return claim ? [[fileName, claim]] : [];
    });
  }

  /** Nobody sees it until it is published. */
  async upload(file: string): Promise<string> {
    const { redis } = this;
    const [id, hash] = [randomUUID(), createHash('sha256')];
    for await (const chunk of createReadStream(file, {
      highWaterMark: CHUNK_BYTES,
    }) as AsyncIterable<Buffer>) {
      hash.update(chunk);
      await redis.send('RPUSH', this.keyOf(id), chunk.toString('base64'));
      await redis.send('PEXPIRE', this.keyOf(id), GRACE_MS);
    }
    return `${id}/${hash.digest('hex')}`;
  }

  async publish(
    fileName: string,
    publicationId: string,
    claim: AppAddress,
    rivals: readonly string[],
  ): Promise<void> {
    const { redis } = this;
    await redis.send('PERSIST', this.keyOf(publicationId));
    await redis.send('HSET', redis.key('claims'), fileName, JSON.stringify(claim));
    await this.setEditions(new Map(rivals.map((rival) => [rival, SUPERSEDED])).set(fileName, publicationId));
  }

  async withdraw(fileNames: readonly string[]): Promise<void> {
    await this.setEditions(new Map(fileNames.map((fileName) => [fileName, WITHDRAWN])));
    await this.redis.send('HDEL', this.redis.key('claims'), ...fileNames);
  }

  async discard(publicationId: string): Promise<void> {
    await this.redis.send('DEL', this.keyOf(publicationId));
  }

  async *download(publicationId: string): AsyncGenerator<Buffer> {
    const hash = createHash('sha256');
    for (let index = 0; ; index++) {
      const encoded = await this.redis.send<string | null>(
        'LINDEX',
        this.keyOf(publicationId),
        String(index),
      );
      if (encoded === null) break;
      const chunk = Buffer.from(encoded, 'base64');
      hash.update(chunk);
      yield chunk;
    }
    if (!publicationId.endsWith(`/${hash.digest('hex')}`))
      throw new Error("The farm's copy of it is damaged or gone.");
  }

  /** In one command, so that no node sees half of the change. */
  private async setEditions(editions: ReadonlyMap<string, string>): Promise<void> {
    const { redis } = this;
    const earlier = await redis.send<(string | null)[]>('HMGET', redis.key('farm'), ...editions.keys());
    await redis.send('HSET', redis.key('farm'), ...[...editions].flat());
    for (const publicationId of earlier)
      if (publicationId && publicationId !== SUPERSEDED)
        await redis.send('PEXPIRE', this.keyOf(publicationId), GRACE_MS);
  }

  private async readHash(name: string): Promise<Map<string, string>> {
    const flat = await this.redis.send<string[]>('HGETALL', this.redis.key(name));
    return new Map(flat.flatMap((field, index) => (index % 2 === 0 ? [[field, flat[index + 1] ?? '']] : [])));
  }

  private keyOf(publicationId: string): string {
    return this.redis.key('archive', publicationId.split('/', 1).join());
  }
}
