import path from 'node:path';
import type { Limits } from '../artifacts/limits';
import { takePrivateCopy } from '../artifacts/private-copy';
import { OwnedFolders } from '../support/owned-folders';

const KEPT_UPLOADS = 20;

/** Holds uploads that are to be inspected and not deployed. The latest are kept until the server stops. */
export class UploadStaging {
  private readonly folders: OwnedFolders;
  private readonly kept: string[] = [];

  constructor(
    private readonly workDirectory: string,
    private readonly limits: Limits,
  ) {
    this.folders = new OwnedFolders(path.join(workDirectory, 'uploads'));
  }

  async add(fileName: string, bytes: AsyncIterable<Uint8Array>): Promise<string> {
    const { folders, kept, workDirectory, limits } = this;
    const name = folders.newName();
    const archive = path.join(folders.pathOf(name), /^\.+$/.test(fileName) ? 'upload' : fileName);
    kept.splice(0, kept.push(name) - KEPT_UPLOADS);
    await folders.removeAllBut((each) => kept.includes(each));
    const context = { location: fileName, limits, signal: new AbortController().signal };
    await takePrivateCopy({ bytes }, { archive, content: archive, workDirectory }, context);
    return archive;
  }

  async close(): Promise<void> {
    await this.folders.removeAllBut(() => false).catch(() => undefined);
    await this.folders.close();
  }
}
