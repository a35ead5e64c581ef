import type { RunSettings } from '../api/run-settings';
import { fingerprintFolder, type FolderFingerprint } from '../artifacts/fingerprint';
import type { Limits } from '../artifacts/limits';
import type { KindRegistry } from '../kinds/registry';
import { isBuildCache } from './data/file-roles';

export interface SourceFolder {
  /** Gives `undefined` if the folder is missing. */
  readonly fingerprint: () => Promise<FolderFingerprint | undefined>;
  /** The folder is a project's, and the application is what its build made. */
  readonly isBuilt: boolean;
  /** Gives the path that a source file has in the application, unless a build makes something else of it. */
  readonly deployedPathOf: (entry: string) => string | undefined;
}

/** Decides which changes are a save in a watched folder. */
export class SourceFolders {
  constructor(
    private readonly kinds: KindRegistry,
    private readonly limits: Limits,
    /** The server's own folders. Changes in them do not redeploy a watched folder. */
    private readonly ownFolders: readonly string[],
  ) {}

  /** A module or a member changes with all its project's sources. Output counts only if it is used as it is. */
  async open(folder: string, { skipsBuild }: RunSettings): Promise<SourceFolder> {
    const context = { location: folder, limits: this.limits, signal: new AbortController().signal };
    const sources = await this.kinds.sourcesOf(folder, context);
    const enclosure = sources ? undefined : await this.kinds.enclosureOf(folder, context);
    const isOutput = sources?.isOutput ?? isBuildCache;
    const isSkipped = (entry: string): boolean =>
      (!skipsBuild && isOutput(entry)) || (enclosure?.isOutside?.(entry) ?? false);
    return {
      fingerprint: () =>
        fingerprintFolder((sources ?? enclosure)?.root ?? folder, this.ownFolders, isSkipped),
      isBuilt: sources !== undefined,
      deployedPathOf(entry) {
        if (sources) return skipsBuild ? undefined : sources.copiedTo(entry);
        return enclosure ? undefined : entry;
      },
    };
  }
}
