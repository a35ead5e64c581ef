import { failure, reasonOf } from '../../api/failure';
import { makeFolder } from '../../support/files';
import type { StartContext } from '../runtime';

export async function makeDataFolder({ dataDirectory: folder }: StartContext): Promise<void> {
  await makeFolder(folder).catch((error: unknown) => {
    throw failure('SPDE3121E', { folder }, { reason: reasonOf(error) });
  });
}
