import type { LogCodeTable } from './definition';

/** Faults in an artifact that was given to deploy. */
export const artifactCodes = {
  SPDE0023E: {
    message: "Cannot read the application's manifest.",
    cause: 'META-INF/MANIFEST.MF breaks the manifest format.',
    remedy: "Write each header as 'Name: value', and start each continued line with one space.",
  },
  SPDE0045E: {
    message: "There is nothing at '{location}'.",
    cause: 'The file or folder was moved or deleted, or the path is mistyped.',
    remedy: 'Check the path and deploy again.',
  },
  SPDE0046E: {
    message: "Cannot unpack '{location}'.",
    cause: 'The archive is damaged, cut short or encrypted.',
    remedy: 'Build, copy or download it again.',
  },
  SPDE0047E: {
    message: "Cannot copy '{location}' into the work folder.",
    cause: 'The artifact is not readable, or the work folder is full or read-only.',
    remedy: 'Check permissions and free space, then deploy again.',
  },
  SPDE3000E: {
    message: "'{location}' is not something that can be deployed.",
    cause: 'It is none of the kinds of artifact that the server knows.',
    remedy:
      'Deploy a WAR, executable jar, bundle, PAR, plan, .libd or .properties file, or a folder, zip or tarball with a Maven, Gradle or Node project or an index.html at its top.',
  },
  SPDE3001E: {
    message: "The entry '{entry}' in '{location}' leads outside its folder.",
    cause: 'An artifact may not write or expose files elsewhere on this machine.',
    remedy: "Rebuild it without absolute paths, '..' or links that point outside.",
  },
  SPDE3002E: {
    message: "'{location}' is over the limit of {limit}.",
    cause: 'Limits keep one artifact from filling the disk.',
    remedy: "Make the artifact smaller, or raise 'limits.{setting}' in deployer.config.",
  },
  SPDE3005E: {
    message: "Cannot use {descriptor} in '{location}'.",
    cause: 'The file is malformed, or one of its values is not allowed.',
    remedy: 'Correct the file and deploy again.',
  },
  SPDE3006E: {
    message: "Cannot tell how to start '{application}'.",
    cause: "Nothing in package.json, a Procfile or its build's output leads to a script that is there.",
    remedy:
      "Set 'scripts.start' to 'node <your script>', or give the command in its settings or with '--start'.",
  },
  SPDE3007E: {
    message: "'{contextPath}' cannot be the context path of '{location}'.",
    cause: "A context path has no empty, '.' or '..' parts, and none of the characters ? # \\ or controls.",
    remedy:
      "Rename the file, or set Web-ContextPath in the manifest or 'dmStudio.contextPath' in package.json.",
  },
  SPDE3008E: {
    message: "'{location}' changed while it was being copied.",
    cause: 'Another program is still writing to it.',
    remedy: 'Deploy it again once it is complete.',
  },
  SPDE3009E: {
    message: "'{name}' is not a file on disk.",
    cause: 'It was dragged from inside another program, such as an archive viewer or a mail client.',
    remedy: 'Save it to a folder first, then drop it or pick it.',
  },
  SPDE3010E: {
    message: "The browser cannot upload '{name}'.",
    cause: 'It is a folder, or it has changed or moved since it was chosen.',
    remedy:
      'Choose the file again. Zip a folder first, or deploy it from the desktop app or the command line.',
  },
  SPDE3011W: {
    message: "The manifest of '{location}' was accepted, but has a flaw.",
    cause: 'Other tools would refuse this manifest, or read it differently.',
    remedy: 'Correct the manifest in the next build.',
  },
  SPDE3190W: {
    message: "A name in '{location}' is not in UTF-8, and was read as '{name}'.",
    cause:
      'A zip does not say which code page its names are in, so they are read as the zip format says: as code page 437.',
    remedy:
      "If that name looks wrong, requests for the file will fail. Make the archive again with Java's jar tool, which writes UTF-8.",
  },
  SPDE3191W: {
    message: "{descriptor} in '{location}' says that it is in {declared}, and was read as {encoding}.",
    cause: 'The file was saved in another encoding than its first line declares.',
    remedy: 'Save it as UTF-8, and write encoding="UTF-8" in that line.',
  },
} as const satisfies LogCodeTable<'DE'>;
