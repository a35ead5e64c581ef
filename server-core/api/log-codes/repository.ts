import type { LogCodeTable } from './definition';

export const repositoryCodes = {
  SPOP0001W: {
    message: "The library '{definition}' is left out: version '{version}' is already in '{location}'.",
    cause: 'A name and a version stand for one library, and the earlier in the chain counts.',
    remedy: 'Delete the file that you do not want, or change its Library-Version.',
  },
  SPOP0002W: {
    message: "The bundle '{bundle}' is left out: '{name}' version '{version}' is already in '{location}'.",
    cause: 'A name and a version stand for one bundle, and the earlier in the chain counts.',
    remedy: 'Delete the file that you do not want, or change its Bundle-Version.',
  },
  SPOP0003W: {
    message: "'{bundle}' is left out of the repository, because it cannot be opened.",
    cause: 'The archive is damaged or unreadable, or is still being copied.',
    remedy:
      'Replace the file with a whole, readable copy, or delete it. It is read again whenever it changes.',
  },
  SPOP0004W: {
    message: "'{bundle}' is left out of the repository, because it is malformed. {error}",
    cause: "The file's manifest or descriptor breaks the format.",
    remedy: 'Correct the line that is named, or delete the file. It is read again whenever it changes.',
  },
  SPOP3000W: {
    message: "The repository '{repository}' is skipped.",
    cause:
      "The repository's entry in repository.config is missing, has a type that is not supported, or uses a property that is not set.",
    remedy:
      'Under \'repositories\' in repository.config, give it "type": "external" and a searchPattern whose properties are all set, or take it out of \'repositoryChain\'. Then restart the server.',
  },
  SPOP3001W: {
    message: "Cannot read the repository folder '{directory}'.",
    cause: 'The folder is not readable, so what it holds is left out.',
    remedy:
      "Let the server's user read the folder, or narrow the searchPattern in repository.config so that it leaves the folder out.",
  },
  SPOP3002W: {
    message: "No bundle, library or plan matches '{patterns}'.",
    cause: 'The folder is missing or empty, or the pattern does not reach the files.',
    remedy: "Give '--repository' a folder, or a pattern in quotes such as 'lib/**/*.jar'.",
  },
  SPOP3003W: {
    message: "'{file}' is left out of the repository.",
    cause: 'The file is a plain archive, or an earlier file has its name and version.',
    remedy:
      "Make a bundle of a plain jar with 'dm-studio fetch --wrap FILE'. Of two files with one name and version, delete one.",
  },
  SPOP3004E: {
    message: "Cannot add '{file}' to the repository.",
    cause:
      'The repository takes bundles, libraries, PARs, plans, configurations and npm packages, and overwrites nothing.',
    remedy:
      'Give a bundle, a .libd, a PAR, a plan, a .properties file or an npm package. To run anything else, deploy it.',
  },
  SPOP3005E: {
    message: "Cannot remove '{file}' from the repository.",
    cause:
      "The server deletes only files in the home's own repository folder, and only if it may write there.",
    remedy: 'Delete the file yourself, or take its folder out of repository.config.',
  },
  SPOP3006E: {
    message: "Cannot add '{folder}' to the chain.",
    cause: 'The folder must exist and not be searched yet, and repository.config must be free of errors.',
    remedy:
      'Choose an existing folder that is not in the chain yet, or edit repository.config on the Configuration tab of the Server view.',
  },
  SPOP3007E: {
    message: "Cannot fetch '{artifact}'.",
    cause: 'The artifact is not published under that name, the network is down, or the download is damaged.',
    remedy:
      'Check the name: group:artifact:version for Maven, or name@version for npm. If it is right, check the network and any mirror or proxy in ~/.m2/settings.xml or ~/.npmrc.',
  },
  SPOP3008I: {
    message: "Fetched '{artifact}' into the repository, as '{file}'.",
    cause: 'A user asked for the artifact, or for a bundle that needs it.',
  },
  SPOP3009W: {
    message: "Fetching '{artifact}' was cancelled, and the repository is as it was.",
    cause: 'A user cancelled the fetch, or the server is stopping.',
    remedy:
      'If you still want it, fetch it again. Files that had arrived in the local Maven repository are not downloaded twice.',
  },
  SPOP3010E: {
    message: "Cannot wrap '{jar}' as a bundle.",
    cause: 'Wrapping needs Java, bnd from Maven Central, and a jar that has classes.',
    remedy:
      "Check that the jar has classes, and that Java 17 and Maven Central are within reach. Or put the jar inside the bundle that needs it, and list it in that bundle's Bundle-ClassPath.",
  },
  SPOP3011W: {
    message: '{bundle} runs without packages that it probably needs: {packages}.',
    cause:
      "The bundle's manifest imports those packages optionally, but its POM requires them, or Java 8 had them and this Java does not.",
    remedy:
      "Deploy with '--fetch', or press 'Fetch them and deploy again' in the window. Otherwise code that uses those packages fails with NoClassDefFoundError.",
  },
  SPOP3012W: {
    message: "'{location}' resolves, but not all that it depends on could be looked at.",
    cause:
      'A download failed, or a POM names something that is not published. An optional import may be left without a provider.',
    remedy:
      "If the bundle fails with NoClassDefFoundError, check the network and ~/.m2/settings.xml, and add the missing one with 'dm-studio fetch group:artifact:version'.",
  },
} as const satisfies LogCodeTable<'OP'>;
