import { readdirSync, readFileSync, statSync, type Dirent } from 'node:fs';
import path from 'node:path';
import { EventLoopYielder } from '../../support/event-loop-yielder';

const SOURCE = /(?<!\.(test|spec|config|min|d)|^gulpfile|^Gruntfile)\.[cm]?[jt]s$|^www$/;
const NOT_THE_SERVER = /^(\.|(node_modules|tests?|__tests__|spec|e2e|examples?|docs|scripts|public|static)$)/;
/** The answer is only a clue, and must not slow a start. */
const LIMITS = { files: 300, bytes: 512 * 1024 };

/** True if the pattern occurs in what looks like the code that an app runs. Files near the top are read first. */
export async function occursInSources(root: string, pattern: RegExp): Promise<boolean> {
  const yielder = new EventLoopYielder();
  let count = 0;
  // The list grows while it is walked.
  const folders = [root];
  for (const folder of folders) {
    for (const child of childrenOf(folder).filter(({ name }) => !NOT_THE_SERVER.test(name))) {
      const file = path.join(folder, child.name);
      if (child.isDirectory()) folders.push(file);
      if (!child.isFile() || !SOURCE.test(child.name)) continue;
      if (++count > LIMITS.files) return false;
      if (pattern.test(textOf(file))) return true;
    }
    await yielder.yieldIfDue();
  }
  return false;
}

/** The app may be running, and deleting files. */
function childrenOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
}

function textOf(file: string): string {
  try {
    return statSync(file).size > LIMITS.bytes ? '' : readFileSync(file, 'latin1');
  } catch {
    return '';
  }
}
