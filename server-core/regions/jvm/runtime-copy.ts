import { existsSync, linkSync, mkdirSync, readdirSync } from 'node:fs';
import { copyFile, mkdtemp } from 'node:fs/promises';
import path from 'node:path';
import { failure, reasonOf } from '../../api/failure';
import { makeCachedFolder } from '../../support/cached-folder';
import { removeTree } from '../../support/files';
import { platform } from '../../support/platform';
import { AGENT_JAR } from './agent-jar';
import { isAtRiskAsArgument } from './java-paths';

export interface RuntimeFolders {
  /** The folder of the compiled host and its jars. */
  readonly runtime: string;
  /** The folder of the agent's jar. */
  readonly agents: string;
}

/**
 * A server's own copy of the runtime. A JVM loads classes for as long as it runs, and the cache may be deleted at any
 * time. The copy is also near the JVM's working directory, as `pathForJava` needs.
 */
export class RuntimeCopy {
  private agentsApart?: string;

  constructor(readonly parent: string) {}

  /** Copies the runtime, unless that has been done. */
  async make(original: string): Promise<RuntimeFolders> {
    const runtime = path.join(this.parent, path.basename(original));
    try {
      await makeCachedFolder(runtime, (draft) => copyFolder(original, draft));
      return { runtime, agents: isAtRiskAsArgument(runtime) ? await this.setAgentsApart(runtime) : runtime };
    } catch (error) {
      throw failure('SPDE3091E', { folder: this.parent }, { reason: reasonOf(error) });
    }
  }

  /** Call once the JVMs have ended. Never fails. */
  async remove(): Promise<void> {
    await Promise.allSettled([this.parent, this.agentsApart ?? []].flat().map(removeTree));
  }

  /** Java makes an agent's path absolute in the ANSI code page, so a relative path does not help there. */
  private async setAgentsApart(runtime: string): Promise<string> {
    if (this.agentsApart && existsSync(this.agentsApart)) return this.agentsApart;
    const folder = await mkdtemp(path.join(platform.commonFolder(), 'dm-studio-agents-'));
    await copyFile(path.join(runtime, AGENT_JAR), path.join(folder, AGENT_JAR));
    return (this.agentsApart = folder);
  }
}

async function copyFolder(from: string, to: string): Promise<void> {
  mkdirSync(to, { recursive: true });
  for (const entry of readdirSync(from, { withFileTypes: true })) {
    const [original, copy] = [path.join(from, entry.name), path.join(to, entry.name)];
    if (entry.isDirectory()) await copyFolder(original, copy);
    else if (!tryToLink(original, copy)) await copyFile(original, copy);
  }
}

/** Synchronous, since a trip to the thread pool takes longer than a link. */
function tryToLink(from: string, to: string): boolean {
  // Where open files are locked, one server's JVM would lock every other server's links.
  if (platform.locksOpenFiles) return false;
  try {
    linkSync(from, to);
    return true;
  } catch {
    return false;
  }
}
