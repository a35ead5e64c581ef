import { createHash } from 'node:crypto';
import { readdirSync, rmSync, statSync } from 'node:fs';
import path from 'node:path';

/** A stored file, or a draft of one. The configured work folder may hold files that are not ours. */
const OWN_NAME = /^[\da-f]{16}-[\da-f]{16}(\.\d+\.draft)?$/;

/**
 * The files in which the JVM keeps the sessions of web applications that are not running. The few deletions are
 * synchronous, so that none can overtake the next start of its application.
 */
export class SessionFiles {
  constructor(private readonly folder: string) {}

  fileOf(application: string, contextPath: string): string {
    return path.join(this.folder, `${digestOf(application)}-${digestOf(contextPath)}`);
  }

  removeAll(): void {
    this.remove(() => true);
  }

  removeOf(application: string): void {
    this.remove((file) => path.basename(file).startsWith(digestOf(application)));
  }

  /** The JVM sets a file's time to when its last session expires. */
  removeExpired(): void {
    this.remove((file) => statSync(file).mtimeMs < Date.now());
  }

  private remove(isUnwanted: (file: string) => boolean): void {
    try {
      for (const name of readdirSync(this.folder).filter((each) => OWN_NAME.test(each))) {
        const file = path.join(this.folder, name);
        if (isUnwanted(file)) rmSync(file, { force: true });
      }
    } catch {
      // Most homes have no such folder, and the sessions in a file that can't be deleted still expire.
    }
  }
}

function digestOf(text: string): string {
  return createHash('sha256').update(text).digest('hex').slice(0, 16);
}
