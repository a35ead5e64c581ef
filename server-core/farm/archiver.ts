import { stat } from 'node:fs/promises';
import path from 'node:path';
import { failure } from '../api/failure';
import type { Limits } from '../artifacts/limits';
import { JAVA_ARCHIVE_NAME } from '../artifacts/modular/recognise';
import type { ModuleSystem } from '../modules/module-system';
import { ifPresent, withTemporaryFolder } from '../support/files';

/** Presents any artifact as a single file, which is the only form that the farm can store. */
export class Archiver {
  constructor(
    private readonly limits: Limits,
    private readonly modules: Pick<ModuleSystem, 'memberFinder'>,
  ) {}

  /** A file is used as it is. A folder is packed into a temporary archive, which lasts until `use` ends. */
  async withArchive<Result>(location: string, use: (file: string) => Promise<Result>): Promise<Result> {
    const stats = await ifPresent(stat(location));
    if (!stats) throw failure('SPDE0045E', { location });
    if (stats.isFile()) return use(location);
    const name = path.basename(location);
    return withTemporaryFolder('dm-farm-', async (folder) => {
      const output = path.join(folder, JAVA_ARCHIVE_NAME.test(name) ? name : `${name}.zip`);
      const { pack } = await import('../authoring/pack');
      await pack(location, { output, limits: this.limits, findMember: this.modules.memberFinder(() => []) });
      return use(output);
    });
  }
}
