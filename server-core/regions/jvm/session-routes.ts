import { within } from '../../support/waiting';
import type { JvmProcess } from './jvm-process';
import type { PackedSession } from './protocol';

/** A JVM waits two seconds for the requests that use a session, and one in a debugger never answers. */
const ANSWER_MS = 5000;

/**
 * Finds a session for a revision whose predecessor runs in another JVM. Only earlier revisions are asked, so no two
 * JVMs wait for each other.
 */
export class SessionRoutes {
  /** The running web applications, the oldest first. */
  private readonly holders = new Set<{ readonly file: string; readonly jvm: JvmProcess }>();

  /** Call the result once the web application has stopped. */
  add(file: string, jvm: JvmProcess): () => void {
    const holder = { file, jvm };
    this.holders.add(holder);
    return () => this.holders.delete(holder);
  }

  async take(asker: JvmProcess, file: string, id: string): Promise<PackedSession | undefined> {
    const jvms = [...this.holders].filter((holder) => holder.file === file).map(({ jvm }) => jvm);
    for (const jvm of jvms.slice(0, Math.max(0, jvms.lastIndexOf(asker)))) {
      const session = jvm === asker ? undefined : await within(ANSWER_MS, jvm.host.giveSession(file, id));
      if (session) return session;
    }
    return undefined;
  }
}
