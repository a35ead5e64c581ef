import { createHash } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import { readdir, readFile, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { EventLoopYielder } from '../../support/event-loop-yielder';
import { makeFolder, removeTree } from '../../support/files';
import { rename } from '../../support/rename';

/** Where in a web application's work folder Jasper compiles pages and tag files. */
const JASPER_FOLDER = 'org/apache/jsp';
const DIGEST = 'digest';

/**
 * Keeps a revision's compiled JSPs from one run to the next. They are moved and not shared, since two runs may overlap.
 * Jasper itself compiles a page again if the page, or a file that it includes, has another time. A failure here costs only
 * the compiling.
 */
export class CompiledPages {
  private readonly running: string;

  /** `basis` is all that a page's class depends on outside the revision. */
  constructor(
    private readonly kept: string,
    workFolder: string,
    private readonly basis: string,
  ) {
    this.running = path.join(workFolder, JASPER_FOLDER);
  }

  /** Call before the web application starts. */
  async restore(): Promise<void> {
    const { kept, running } = this;
    if (!existsSync(kept)) return;
    try {
      await makeFolder(path.dirname(running));
      await rename(kept, running);
      if ((await readFile(path.join(running, DIGEST), 'utf8')) === (await this.digest())) return;
    } catch {
      // The pages are dropped, as they are if a power cut has damaged one.
    }
    await removeTree(running);
  }

  /** Call once the web application has stopped. */
  async keep(): Promise<void> {
    const { kept, running } = this;
    if (!existsSync(running)) return;
    try {
      await writeFile(path.join(running, DIGEST), await this.digest());
      await removeTree(kept);
      await rename(running, kept);
    } catch {
      // The revision has been deleted, or the disk is full.
    }
  }

  private async digest(): Promise<string> {
    const [hash, yielder] = [createHash('sha256').update(this.basis), new EventLoopYielder()];
    const names = await readdir(this.running, { recursive: true });
    for (const name of names.filter((each) => each.endsWith('.class')).sort()) {
      hash.update(`\0${name}\0`).update(readFileSync(path.join(this.running, name)));
      await yielder.yieldIfDue();
    }
    return hash.digest('hex');
  }
}
