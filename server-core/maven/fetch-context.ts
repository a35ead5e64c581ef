import type { MavenSettings } from './settings';

/** The state shared by the steps that fetch a set of artifacts. */
export interface FetchContext {
  /** An existing folder that is used only for the fetched artifacts. */
  readonly folder: string;
  readonly settings: MavenSettings;
  readonly signal: AbortSignal;
  readonly onProgress: (activity: string) => void;
}
