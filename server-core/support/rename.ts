import fs from 'node:fs/promises';
import { setTimeout as sleep } from 'node:timers/promises';
import { errorCode } from './files';
import { platform } from './platform';

/** About two and a half seconds in all. */
const RETRY_DELAYS_MS = [10, 20, 40, 80, 160, 320, 640, 1280];
const LOCKED = new Set(['EPERM', 'EACCES', 'EBUSY']);

/** Node's `rename`, which on Windows outlasts the moment for which a virus scanner holds a new file. */
export function rename(from: string, to: string): Promise<void> {
  return retryWhileLocked(() => fs.rename(from, to));
}

/** For a step that ends in a rename, and can be repeated. */
export async function retryWhileLocked(step: () => Promise<void>): Promise<void> {
  for (const delay of platform.locksOpenFiles ? RETRY_DELAYS_MS : []) {
    try {
      await step();
      return;
    } catch (error) {
      if (!LOCKED.has(errorCode(error) ?? '')) throw error;
    }
    await sleep(delay);
  }
  await step();
}
