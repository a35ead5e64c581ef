import path from 'node:path';
import { failure, reasonOf } from '../../api/failure';
import { message, type Message } from '../../api/message';
import { makeFolder } from '../../support/files';
import { OwnedFolders } from '../../support/owned-folders';
import { rescueFiles } from './rescue';

/** Applications expect these under `catalina.base`, and few of them create one. */
const TOMCAT_FOLDERS = ['conf', 'logs', 'temp', 'work'];

/** The JVM's lasting working directory, and the scratch folder that each run has for Equinox and Tomcat. */
export class JvmFolders {
  private readonly scratches: OwnedFolders;
  /** The working directories of earlier releases, which a killed server has left. */
  private readonly abandoned: OwnedFolders;

  constructor(
    readonly lasting: string,
    workFolder: string,
    private readonly report: (event: Message) => void,
  ) {
    this.scratches = new OwnedFolders(path.join(workFolder, 'scratch'));
    this.abandoned = new OwnedFolders(workFolder);
  }

  /** Readies the folders for a new JVM, and returns its scratch folder. */
  async open(): Promise<string> {
    await this.tidy();
    try {
      for (const name of TOMCAT_FOLDERS) await makeFolder(path.join(this.lasting, name));
    } catch (error) {
      throw failure('SPDE3113E', { folder: this.lasting }, { reason: reasonOf(error) });
    }
    const scratch = this.scratches.pathOf(this.scratches.newName());
    await makeFolder(scratch);
    return scratch;
  }

  async close(): Promise<void> {
    await this.tidy().catch(() => undefined);
    await Promise.all([this.scratches.close(), this.abandoned.close()]);
  }

  private async tidy(): Promise<void> {
    const { lasting: folder } = this;
    await this.scratches.removeAllBut(() => false);
    for (const name of await this.abandoned.list()) {
      const source = this.abandoned.pathOf(name);
      try {
        if (await rescueFiles(source, folder)) this.report(message('SPDE3122I', { source, folder }));
        await this.abandoned.remove(name);
      } catch (error) {
        this.report(message('SPDE3123W', { source, folder }, { reason: reasonOf(error) }));
      }
    }
  }
}
