import path from 'node:path';
import type { Evidence } from '../api/message';

/** Offers folders below `folder` to deploy in its place. An archive's folders can't be offered, as they are soon gone. */
export function offerFolders(folder: string, labels: readonly string[], isFromArchive: boolean): Evidence {
  if (isFromArchive) return { reason: 'Unpack it first.' };
  return { choices: labels.map((label) => ({ label, path: path.join(folder, label) })) };
}
