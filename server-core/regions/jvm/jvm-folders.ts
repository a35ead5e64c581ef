import path from 'node:path';
import pLimit from 'p-limit';
import { failure, reasonOf } from '../../api/failure';
import { message, type Message } from '../../api/message';
import { makeFolder } from '../../support/files';
import { OwnedFolders } from '../../support/owned-folders';
import { rescueFiles } from './rescue';

/** Applications expect these under `catalina.base`, and few of them create one. */
const TOMCAT_FOLDERS = ['conf', 'logs', 'temp', 'work'];

/** The lasting working directory of the JVMs that run the host, and the scratch folder that each run has for Equinox and Tomcat. */
export class JvmFolders {
  private readonly scratches: OwnedFolders;
  /** The working directories of earlier releases, which a killed server has left. */
  private readonly abandoned: OwnedFolders;
  private readonly inUse = new Set<string>();
  /** Two JVMs that start together must not both move an earlier release's files. */
  private readonly inTurn = pLimit(1);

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
    await this.inTurn(() => this.tidy());
    try {
      for (const name of TOMCAT_FOLDERS) await makeFolder(path.join(this.lasting, name));
    } catch (error) {
      throw failure('SPDE3113E', { folder: this.lasting }, { reason: reasonOf(error) });
    }
    const name = this.scratches.newName();
    this.inUse.add(name);
    await makeFolder(this.scratches.pathOf(name));
    return this.scratches.pathOf(name);
  }

  /** Call once the JVM has ended. */
  release(scratch: string): Promise<void> {
    const name = path.basename(scratch);
    this.inUse.delete(name);
    return this.inTurn(() => this.scratches.remove(name));
  }

  async close(): Promise<void> {
    await this.inTurn(() => this.tidy()).catch(() => undefined);
    await Promise.all([this.scratches.close(), this.abandoned.close()]);
  }

  private async tidy(): Promise<void> {
    const { lasting: folder } = this;
    await this.scratches.removeAllBut((name) => this.inUse.has(name));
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
