import { createHash, randomUUID } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { appAddressSchema, type AppAddress } from '../api/cluster';
import type { RedisLink } from '../cluster/redis-link';

const CHUNK_BYTES = 256 * 1024;
/** An unlisted archive expires after this long: its upload may be under way, or a node may be reading it. */
const GRACE_MS = String(10 * 60_000);
/** The hash from file name to publication id. */
const PUBLICATIONS = 'farm';
/** The hash from file name to the address of the file's application. */
const ADDRESSES = 'claims';

/** Replaces a publication id. The file stays listed, so a Redis that has lost its data withdraws nothing. */
export const WITHDRAWN = '';
/** Replaces a publication id. Another file holds the application now; this one serves until that deploys. */
export const SUPERSEDED = 'superseded';

/** The farm's archives, in Redis. A publication id names one upload of a file, and ends with its checksum. */
export class FarmStore {
  constructor(private readonly redis: RedisLink) {}

  /** Publication ids, by file name. */
  list(): Promise<Map<string, string>> {
    return this.readHash(PUBLICATIONS);
  }

  /** The address of the application in each file that is not withdrawn. */
  async listAddresses(): Promise<[fileName: string, address: AppAddress][]> {
    return [...(await this.readHash(ADDRESSES))].flatMap(([fileName, json]): [string, AppAddress][] => {
      const address = appAddressSchema.safeParse(JSON.parse(json)).data;
      return address ? [[fileName, address]] : [];
    });
  }

  /** Returns the new publication's id. No node sees the archive until it is published. */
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
    address: AppAddress,
    supersededFiles: readonly string[],
  ): Promise<void> {
    const { redis } = this;
    await redis.send('PERSIST', this.keyOf(publicationId));
    await redis.send('HSET', redis.key(ADDRESSES), fileName, JSON.stringify(address));
    await this.setPublications(
      new Map(supersededFiles.map((file) => [file, SUPERSEDED])).set(fileName, publicationId),
    );
  }

  async withdraw(fileNames: readonly string[]): Promise<void> {
    await this.setPublications(new Map(fileNames.map((fileName) => [fileName, WITHDRAWN])));
    await this.redis.send('HDEL', this.redis.key(ADDRESSES), ...fileNames);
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

  /** Writes all the ids in one command, so that no node sees half of the change. */
  private async setPublications(publicationIds: ReadonlyMap<string, string>): Promise<void> {
    const { redis } = this;
    const earlier = await redis.send<(string | null)[]>(
      'HMGET',
      redis.key(PUBLICATIONS),
      ...publicationIds.keys(),
    );
    await redis.send('HSET', redis.key(PUBLICATIONS), ...[...publicationIds].flat());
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
