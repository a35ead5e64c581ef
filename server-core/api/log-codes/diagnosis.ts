import type { LogCodeTable } from './definition';

/** Deadlocks and dumps. */
export const diagnosisCodes = {
  SPCC0000E: {
    message: 'Found a deadlock.',
    cause:
      "An application's event loop has not turned for deadlock.stuckSeconds, or bundles wait for each other's services, or Java threads for each other's locks.",
    remedy:
      'End the loop or blocking call that is named, or register a service before waiting for another. A restart replaces a stuck Node process; Java threads stay stuck until the server stops.',
  },
  SPCC3000I: {
    message: "'{application}' is responding again.",
    cause: 'Its event loop was stuck, and has turned.',
  },
  SPFF0000E: {
    message: "Cannot write a dump in '{directory}'.",
    cause: 'The disk is full, or the folder is read-only or cannot be made.',
    remedy: 'Free some space, or change dump.directory in serviceability.config.',
  },
  SPFF0001I: {
    message: "Dumps go to '{directory}'.",
    cause: 'That is dump.directory in serviceability.config.',
  },
  SPFF0002I: {
    message: "Wrote the dump '{file}'.",
    cause: 'Something failed, or someone asked for one. Its summary.txt says which.',
  },
  SPFF3000E: {
    message: "There is no dump or file '{name}'.",
    cause: 'Old dumps are removed as new ones are written.',
    remedy: 'List the dumps again.',
  },
  SPFF3001E: {
    message: "Cannot open '{file}'.",
    cause: 'It is not there, cannot be read, or is not what was asked for.',
    remedy: "Choose a log's text file, or a zip that was exported from a dump.",
  },
} as const satisfies LogCodeTable<'CC' | 'FF'>;
