import type { LogCodeTable } from './definition';

/** Deadlocks and dumps. */
export const diagnosisCodes = {
  SPCC0000E: {
    message: 'Found a deadlock.',
    cause:
      "An application's event loop has not turned for deadlock.stuckSeconds, or bundles wait for each other's services, or Java threads for each other's locks.",
    remedy:
      "Correct the loop, lock or wait that is named; the Dumps view has the stacks. 'dm-studio restart NAME' replaces a stuck process, but threads in the shared JVM stay stuck until the server stops.",
  },
  SPCC3000I: {
    message: "'{application}' is responding again.",
    cause: "The application's event loop was stuck, and is running again.",
  },
  SPFF0000E: {
    message: "Cannot write a dump in '{directory}'.",
    cause: 'The disk is full, or the folder is read-only or cannot be made.',
    remedy:
      "Free some disk space, or set 'dump.directory' in serviceability.config to a writable folder and restart the server.",
  },
  SPFF0001I: {
    message: "Dumps go to '{directory}'.",
    cause: "The folder is 'dump.directory' in serviceability.config.",
  },
  SPFF0002I: {
    message: "Wrote the dump '{file}'.",
    cause: "Something failed, or someone asked for a dump. The dump's summary.txt says which.",
  },
  SPFF3000E: {
    message: "There is no dump or file '{name}'.",
    cause:
      "Old dumps are removed as new ones are written, and only a dump's .txt and .json files can be read through the server.",
    remedy:
      "Choose a dump that the Dumps view still lists. To keep more of them, raise 'dump.kept' in serviceability.config.",
  },
  SPFF3001E: {
    message: "Cannot open '{file}'.",
    cause: 'The file is not there, cannot be read, or is not the kind that was asked for.',
    remedy:
      "Open a log's text file in the Logs view, or a zip that was exported from a dump in the Dumps view. Check that the file is still there and readable.",
  },
} as const satisfies LogCodeTable<'CC' | 'FF'>;
