import { createHash, randomUUID } from 'node:crypto';
import { createReadStream } from 'node:fs';
import type { RedisLink } from './redis-link';

const CHUNK_BYTES = 256 * 1024;
/** For an upload that is broken off, and for nodes that are still reading what has been replaced. */
const GRACE_MS = String(10 * 60_000);

/** The farm's archives, in Redis. An edition names one publication, and ends with its checksum. */
export class FarmStore {
  constructor(private readonly redis: RedisLink) {}

  /** By file name. One that has been withdrawn has an empty edition, so a Redis that has lost its data withdraws nothing. */
  async list(): Promise<Map<string, string>> {
    const flat = await this.redis.send<string[]>('HGETALL', this.redis.key('farm'));
    return new Map(flat.flatMap((name, index) => (index % 2 === 0 ? [[name, flat[index + 1] ?? '']] : [])));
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

  /** With an empty edition, it is withdrawn. */
  async publish(fileName: string, edition: string): Promise<void> {
    const { redis } = this;
    const earlier = await redis.send<string | null>('HGET', redis.key('farm'), fileName);
    if (edition) await redis.send('PERSIST', this.keyOf(edition));
    await redis.send('HSET', redis.key('farm'), fileName, edition);
    if (earlier) await redis.send('PEXPIRE', this.keyOf(earlier), GRACE_MS);
  }

  async discard(edition: string): Promise<void> {
    await this.redis.send('DEL', this.keyOf(edition));
  }

  async *download(edition: string): AsyncGenerator<Buffer> {
    const hash = createHash('sha256');
    for (let index = 0; ; index++) {
      const encoded = await this.redis.send<string | null>('LINDEX', this.keyOf(edition), String(index));
      if (encoded === null) break;
      const chunk = Buffer.from(encoded, 'base64');
      hash.update(chunk);
      yield chunk;
    }
    if (!edition.endsWith(`/${hash.digest('hex')}`))
      throw new Error("The farm's copy of it is damaged or gone.");
  }

  private keyOf(edition: string): string {
    return this.redis.key('archive', edition.split('/', 1).join());
  }
}
