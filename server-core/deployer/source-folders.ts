import type { RunSettings } from '../api/run-settings';
import { fingerprintFolder, type FolderFingerprint } from '../artifacts/fingerprint';
import type { Limits } from '../artifacts/limits';
import type { KindRegistry } from '../kinds/registry';
import { isBuildCache } from './data/file-roles';

/** Gives `undefined` if the folder is missing. */
export type Fingerprinter = () => Promise<FolderFingerprint | undefined>;

/** Decides which changes are a save in a watched folder. */
export class SourceFolders {
  constructor(
    private readonly kinds: KindRegistry,
    private readonly limits: Limits,
    /** The server's own folders. Changes in them do not redeploy a watched folder. */
    private readonly ownFolders: readonly string[],
  ) {}

  /** A module or a member changes with all its project's sources. Output counts only if it is used as it is. */
  async fingerprinterOf(folder: string, { skipsBuild }: RunSettings): Promise<Fingerprinter> {
    const context = { location: folder, limits: this.limits, signal: new AbortController().signal };
    const sources = await this.kinds.sourcesOf(folder, context);
    const enclosure = sources ? undefined : await this.kinds.enclosureOf(folder, context);
    const isOutput = sources?.isOutput ?? isBuildCache;
    const isSkipped = (entry: string): boolean =>
      (!skipsBuild && isOutput(entry)) || (enclosure?.isOutside?.(entry) ?? false);
    return () => fingerprintFolder((sources ?? enclosure)?.root ?? folder, this.ownFolders, isSkipped);
  }
}
