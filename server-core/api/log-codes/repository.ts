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
    remedy: 'Wrap a plain jar as a bundle, or use an OSGi edition of it. Of two copies, remove one.',
  },
  SPOP3004E: {
    message: "Cannot add '{file}' to the repository.",
    cause:
      'The repository takes bundles, libraries, PARs, plans, configurations and npm packages, and overwrites nothing.',
    remedy: 'Give a file of one of those kinds. To replace one that is there, remove it first.',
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
  SPOP3008I: {
    message: "Fetched '{artifact}' into the repository, as '{file}'.",
    cause: 'A user asked for it, or for a bundle that needs it.',
  },
  SPOP3009W: {
    message: "Fetching '{artifact}' was cancelled, and the repository is as it was.",
    cause: 'A user cancelled it, or the server is stopping.',
    remedy: 'Fetch it again. Files that had arrived in the local Maven repository are not downloaded twice.',
  },
  SPOP3010E: {
    message: "Cannot wrap '{jar}' as a bundle.",
    cause: 'Wrapping needs Java, bnd from Maven Central, and a jar that has classes.',
    remedy: "Mend the cause, or put the jar inside the bundle and list it in that bundle's Bundle-ClassPath.",
  },
  SPOP3011W: {
    message: '{bundle} runs without packages that it probably needs: {packages}.',
    cause:
      'Its manifest imports them optionally, but its POM requires them, or Java 8 had them and this Java does not.',
    remedy:
      'Fetch them in the studio, or deploy it again with --fetch. Otherwise code that uses them fails with NoClassDefFoundError.',
  },
  SPOP3012W: {
    message: "'{location}' resolves, but not all that it depends on could be looked at.",
    cause:
      'A download failed, or a POM names something that is not published. An optional import may be left without a provider.',
    remedy: 'If its code fails with NoClassDefFoundError, mend the cause and fetch again.',
  },
} as const satisfies LogCodeTable<'OP'>;
