import type { LogCodeTable } from './definition';

export const repositoryCodes = {
  SPOP0001W: {
    message: "The library '{definition}' is left out: version '{version}' is already in '{location}'.",
    cause: 'A name and a version stand for one library, and the earlier in the chain counts.',
    remedy: 'Remove one of the files, or change its version.',
  },
  SPOP0002W: {
    message: "The bundle '{bundle}' is left out: '{name}' version '{version}' is already in '{location}'.",
    cause: 'A name and a version stand for one bundle, and the earlier in the chain counts.',
    remedy: 'Remove one of the files, or change its version.',
  },
  SPOP0003W: {
    message: "'{bundle}' is left out of the repository, because it cannot be opened.",
    cause: 'The archive is damaged or unreadable, or is still being copied.',
    remedy: 'Replace the file; it is read again whenever it changes.',
  },
  SPOP0004W: {
    message: "'{bundle}' is left out of the repository, because it is malformed. {error}",
    cause: 'Its manifest or descriptor breaks the format.',
    remedy: 'Correct the file; it is read again whenever it changes.',
  },
  SPOP3000W: {
    message: "The repository '{repository}' is skipped.",
    cause: 'Its entry in repository.config is missing or incomplete, or has a type that is not supported.',
    remedy: 'Give it "type": "external" and a searchPattern, then restart.',
  },
  SPOP3001W: {
    message: "Cannot read the repository folder '{directory}'.",
    cause: 'It is not readable, so what it holds is left out.',
    remedy: 'Check its permissions.',
  },
  SPOP3002W: {
    message: "No bundle, library or plan matches '{patterns}'.",
    cause: 'The folder is missing or empty, or the pattern does not reach the files.',
    remedy: "Give a folder, or a pattern in quotes such as 'lib/**/*.jar'.",
  },
  SPOP3003W: {
    message: "'{file}' is left out of the repository.",
    cause: 'It is a plain archive, or an earlier file has its name and version.',
    remedy: 'Use an OSGi edition of a plain jar. Of two copies, remove one.',
  },
  SPOP3004E: {
    message: "Cannot add '{file}' to the repository.",
    cause:
      'The repository takes bundles, libraries, PARs, plans, configurations and npm packages, and overwrites nothing.',
    remedy: 'Check what it is, or first remove the one that is in its way.',
  },
  SPOP3005E: {
    message: "Cannot remove '{file}' from the repository.",
    cause: "Only what is in the home's own repository folder is ever deleted.",
    remedy: 'Delete it yourself, or take its folder out of repository.config.',
  },
  SPOP3006E: {
    message: "Cannot add '{folder}' to the chain.",
    cause:
      'It must be a folder that the chain does not search yet, and repository.config must be free of errors.',
    remedy: 'Check the folder, or edit repository.config.',
  },
  SPOP3007E: {
    message: "Cannot fetch '{artifact}'.",
    cause: 'It is not published under that name, the network is down, or what came is damaged.',
    remedy: 'Check the name and version, and your Maven or npm settings.',
  },
} as const satisfies LogCodeTable<'OP'>;
