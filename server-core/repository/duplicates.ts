import { createHash, type Hash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { readdir, stat } from 'node:fs/promises';
import path from 'node:path';
import { message, type Message } from '../api/message';
import type { Duplicate } from './snapshot';

/** Identical files in two different repositories are normal in a chain, and get no warning. */
export async function warningOfDuplicate({ kept, dropped }: Duplicate): Promise<Message | undefined> {
  const { type, name, version } = dropped.listing;
  if (type !== 'bundle' && type !== 'library') return undefined;
  const [keptDigest, droppedDigest] = await Promise.all([digestOf(kept.path), digestOf(dropped.path)]);
  const isSame = keptDigest === droppedDigest;
  if (isSame && kept.repository !== dropped.repository) return undefined;
  const reason = isSame
    ? 'The two are identical.'
    : `They differ: the one in use has SHA-256 ${keptDigest} (${kept.repository}), the other ${droppedDigest} (${dropped.repository}).`;
  return type === 'bundle'
    ? message('SPOP0002W', { bundle: dropped.path, name, version, location: kept.path }, { reason })
    : message('SPOP0001W', { definition: dropped.path, version, location: kept.path }, { reason });
}

async function digestOf(location: string): Promise<string> {
  const hash = createHash('sha256');
  return addTo(hash, location, true).then(
    () => hash.digest('hex'),
    () => 'unknown',
  );
}

async function addTo(hash: Hash, location: string, mayBeFolder: boolean): Promise<void> {
  const stats = await stat(location);
  if (stats.isFile()) for await (const chunk of createReadStream(location)) hash.update(chunk as Buffer);
  if (!stats.isDirectory() || !mayBeFolder) return;
  const children = await readdir(location, { withFileTypes: true });
  for (const child of children.sort((one, other) => (one.name < other.name ? -1 : 1)))
    await addTo(hash.update(`${child.name}\0`), path.join(location, child.name), child.isDirectory());
}
