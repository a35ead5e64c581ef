/** The names and file types that Forge and electron-builder must agree on. */

export const APP_ID = 'dev.dmstudio.desktop';
/** `dm-studio` itself is the command line, in a package as from npm. */
export const EXECUTABLE = 'dm-studio-desktop';
/** The icon's path without an extension, which each system's tools add. */
export const ICON = 'electron/packaging/icon';

export interface FileType {
  readonly extension: string;
  readonly name: string;
  readonly mediaType: string;
  /** The more general media type, for a desktop that doesn't know `mediaType`. */
  readonly parent: string;
}

/** A jar is left to Java, which most people expect to open it. */
export const fileTypes: readonly FileType[] = [
  {
    extension: 'war',
    name: 'Web application archive',
    mediaType: 'application/x-war',
    parent: 'application/zip',
  },
  {
    extension: 'par',
    name: 'dm Server application',
    mediaType: 'application/x-dm-par',
    parent: 'application/zip',
  },
  {
    extension: 'plan',
    name: 'dm Server plan',
    mediaType: 'application/x-dm-plan',
    parent: 'application/xml',
  },
  {
    extension: 'libd',
    name: 'dm Server library',
    mediaType: 'application/x-dm-library',
    parent: 'text/plain',
  },
];
