import type { RunSettings } from '../api/run-settings';
import { fingerprintFolder, type FolderFingerprint } from '../artifacts/fingerprint';
import type { Limits } from '../artifacts/limits';
import type { KindRegistry } from '../kinds/registry';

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

  /** A module of a project changes with all that project's sources. Its output counts only if it is used as it is. */
  async fingerprinterOf(folder: string, { skipsBuild }: RunSettings): Promise<Fingerprinter> {
    const context = { location: folder, limits: this.limits, signal: new AbortController().signal };
    const sources = await this.kinds.sourcesOf(folder, context);
    const isSkipped = skipsBuild ? undefined : sources?.isOutput;
    return () => fingerprintFolder(sources?.root ?? folder, this.ownFolders, isSkipped);
  }
}
