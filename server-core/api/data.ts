import type { Identity } from './application';

/** A folder in the home's `data`. */
export interface DataFolderInfo {
  /** The folder's own name, by which `deleteData` takes it. */
  readonly name: string;
  readonly path: string;
  readonly bytes: number;
  /** Absent for data that an undeployed application has left. */
  readonly application?: Identity;
  /** The folder is the shared JVM's working directory, and belongs to no one application. */
  readonly isShared?: boolean;
}

/** All that a deployed application has stored. */
export interface ApplicationData {
  /** The data folder. It does not exist until the application has run in a process. */
  readonly path: string;
  readonly bytes: number;
  /** The files that the application has made or changed in its own folder, which each redeploy carries over. */
  readonly ownFiles: { readonly path: string; readonly count: number; readonly bytes: number };
}

/** The name in `data` of the shared JVM's working directory. No application's folder begins with `_`. */
export const JVM_DATA_FOLDER = '_jvm';
