import type { MavenSettings } from './settings';

/** One fetch of some artifacts. */
export interface FetchContext {
  /** It exists, and is for them alone. */
  readonly folder: string;
  readonly settings: MavenSettings;
  readonly signal: AbortSignal;
  readonly onProgress: (activity: string) => void;
}
