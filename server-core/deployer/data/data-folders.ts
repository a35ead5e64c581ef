import { readdir } from 'node:fs/promises';
import path from 'node:path';
import type { Identity } from '../../api/application';
import { JVM_DATA_FOLDER, type DataFolderInfo } from '../../api/data';
import { failure, reasonOf } from '../../api/failure';
import type { Logger } from '../../serviceability/log';
import { ifPresent, removeTree } from '../../support/files';
import type { Journal } from '../storage/journal';
import { DataFolder } from './data-folder';
import { freeFolderName } from './folder-names';

/** The home's `data`: a folder for each application that is deployed, or that has left data behind. */
export class DataFolders {
  constructor(
    private readonly root: string,
    private readonly journal: Pick<Journal, 'applications'>,
  ) {}

  named(name: string): DataFolder {
    return new DataFolder(path.join(this.root, name));
  }

  /** For a new application. The folder may hold what an earlier application of that name has left. */
  nameFor(application: Identity): string {
    return freeFolderName(
      application,
      this.journal.applications.map(({ dataFolder }) => dataFolder),
    );
  }

  ownerOf(name: string): Identity | undefined {
    return this.journal.applications.find(
      ({ dataFolder }) => dataFolder.toLowerCase() === name.toLowerCase(),
    );
  }

  /** Leaves out folders that hold no file. */
  async list(): Promise<DataFolderInfo[]> {
    const folders: DataFolderInfo[] = [];
    for (const name of await this.listNames()) {
      const folder = this.named(name);
      if (await folder.isEmpty()) continue;
      const owner = this.ownerOf(name);
      folders.push({
        name,
        path: folder.path,
        bytes: await folder.measure(),
        application: owner && { name: owner.name, version: owner.version, type: owner.type },
        isShared: name === JVM_DATA_FOLDER || undefined,
      });
    }
    return folders;
  }

  /** Deletes a folder that no deployed application has. */
  async delete(name: string, log: Logger): Promise<void> {
    const refuse = (reason: string): never => {
      throw failure('SPDE3108E', { folder: name }, { reason });
    };
    if (!(await this.listNames()).includes(name)) refuse(`There is no such folder in '${this.root}'.`);
    if (name === JVM_DATA_FOLDER)
      refuse('All Java applications share it. Delete it by hand while the server is stopped.');
    const owner = this.ownerOf(name);
    if (owner) refuse(`It belongs to '${owner.name}', which is deployed.`);
    const folder = this.named(name).path;
    await removeTree(folder).catch((error: unknown) => refuse(reasonOf(error)));
    log.write('SPDE3109I', { folder });
  }

  /** Deletes the folder of an undeployed application if it is empty or that was asked for, and else says that it stays. */
  async onUndeployed(
    { name: application, dataFolder }: Identity & { readonly dataFolder: string },
    deleteData: boolean,
    log: Logger,
  ): Promise<void> {
    const folder = this.named(dataFolder);
    if (await folder.isEmpty()) {
      if (!this.ownerOf(dataFolder)) await removeTree(folder.path).catch(() => undefined);
    } else if (deleteData) await this.delete(dataFolder, log);
    else log.write('SPDE3106I', { application, folder: folder.path });
  }

  private async listNames(): Promise<string[]> {
    const children = (await ifPresent(readdir(this.root, { withFileTypes: true }))) ?? [];
    return children
      .filter((child) => !child.isFile())
      .map(({ name }) => name)
      .sort();
  }
}
