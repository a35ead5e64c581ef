import { open, readdir, rm, stat, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { errorCode, ifPresent } from '../../support/files';
import { rename } from '../../support/rename';
import { writeAtomically } from '../../support/write-atomically';

const RESERVE_STEP = 64 * 1024;
const OWNER_ONLY = 0o600;

/**
 * A private file that is replaced whole or not at all. The reserve keeps room for one more write, so that the application
 * that has filled the disk can still be stopped or undeployed.
 */
export class DurableFile {
  private readonly reserve: string;

  constructor(private readonly file: string) {
    this.reserve = `${file}.reserve`;
  }

  async replace(text: string): Promise<void> {
    const bytes = Buffer.from(text);
    try {
      await writeAtomically(this.file, bytes, { mode: OWNER_ONLY });
    } catch (error) {
      const isFull = errorCode(error) === 'ENOSPC' || errorCode(error) === 'EDQUOT';
      if (!isFull || (await this.reservedBytes()) < bytes.length) throw error;
      await this.spendReserve(bytes);
    }
    await syncFolder(path.dirname(this.file));
    const wanted = (Math.ceil(bytes.length / RESERVE_STEP) + 1) * RESERVE_STEP;
    if ((await this.reservedBytes()) < wanted)
      await writeFile(this.reserve, Buffer.alloc(wanted), { mode: OWNER_ONLY }).catch(() => undefined);
  }

  /** A write that was cut short leaves its draft beside the file. */
  async removeDrafts(): Promise<void> {
    const { dir, base } = path.parse(this.file);
    const isDraft = (name: string): boolean =>
      name.startsWith(base) && /^\.\d+$/.test(name.slice(base.length));
    for (const name of ((await ifPresent(readdir(dir))) ?? []).filter(isDraft))
      await rm(path.join(dir, name), { force: true });
  }

  private reservedBytes(): Promise<number> {
    return stat(this.reserve).then(
      ({ size }) => size,
      () => 0,
    );
  }

  /** Writes over the reserve's own blocks; freeing them first would let the application take them. */
  private async spendReserve(bytes: Buffer): Promise<void> {
    const handle = await open(this.reserve, 'r+');
    try {
      await handle.writeFile(bytes);
      await handle.truncate(bytes.length);
      await handle.sync();
    } finally {
      await handle.close();
    }
    await rename(this.reserve, this.file);
  }
}

/** Puts a folder's new names on the disk. Windows can't open a folder, and the change has been made either way. */
export async function syncFolder(folder: string): Promise<void> {
  const handle = await open(folder).catch(() => undefined);
  await handle?.sync().catch(() => undefined);
  await handle?.close();
}
