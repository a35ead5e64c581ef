import type { LogCodeTable } from './definition';

/** Faults in an artifact that was given to deploy. */
export const artifactCodes = {
  SPDE0023E: {
    message: "Cannot read the application's manifest.",
    cause: 'META-INF/MANIFEST.MF breaks the manifest format.',
    remedy:
      "Correct the line of META-INF/MANIFEST.MF that is named. Write each header as 'Name: value', and start each continued line with one space.",
  },
  SPDE0045E: {
    message: "There is nothing at '{location}'.",
    cause: 'The file or folder was moved or deleted, or the path is mistyped.',
    remedy:
      "Check the path for a typo, or for a file that has moved. If the path is in the server's work folder, deploy the application again from its source.",
  },
  SPDE0046E: {
    message: "Cannot unpack '{location}'.",
    cause: 'The archive is damaged, cut short or encrypted.',
    remedy:
      'Build, copy or download the archive again, with no password on it. If another tool can unpack it, deploy the unpacked folder.',
  },
  SPDE0047E: {
    message: "Cannot copy '{location}' into the work folder.",
    cause: 'The artifact is not readable, or the work folder is full or read-only.',
    remedy:
      "Check that the server's user can read all of the artifact and write to the home's work folder, and that the disk has room. To use another disk, set 'io.workDirectory' in io.config.",
  },
  SPDE3000E: {
    message: "'{location}' is not something that can be deployed.",
    cause: 'The file or folder is none of the kinds of artifact that the server knows.',
    remedy:
      'Deploy a WAR, executable jar, bundle, PAR, plan, .libd or .properties file, or a folder, zip or tarball with a Maven, Gradle or Node project or an index.html at its top.',
  },
  SPDE3001E: {
    message: "The entry '{entry}' in '{location}' leads outside its folder.",
    cause: 'An artifact may not write or expose files elsewhere on this machine.',
    remedy:
      "Remove that entry, or put a copy of the file in place of the link. An archive's names may not have '..' in them.",
  },
  SPDE3002E: {
    message: "'{location}' is over the limit of {limit}.",
    cause: 'Limits keep one artifact from filling the disk.',
    remedy:
      "Make the artifact smaller, or raise 'deployer.limits.{setting}' in deployer.config and restart the server.",
  },
  SPDE3005E: {
    message: "Cannot use {descriptor} in '{location}'.",
    cause: 'The file is malformed, or one of its values is not allowed.',
    remedy:
      "Correct the line or the value that is named, in the artifact's source. If you deployed an archive, build it again before you deploy.",
  },
  SPDE3006E: {
    message: "Cannot tell how to start '{application}'.",
    cause: "Nothing in package.json, a Procfile or the build's output leads to a script that exists.",
    remedy:
      "Set 'scripts.start' in package.json to 'node <your script>', or give the command with '--start' or under 'Settings…' in the window.",
  },
  SPDE3007E: {
    message: "'{contextPath}' cannot be the context path of '{location}'.",
    cause: "A context path has no empty, '.' or '..' parts, and none of the characters ? # \\ or controls.",
    remedy:
      "Rename the file, or set Web-ContextPath in the manifest or 'dmStudio.contextPath' in package.json.",
  },
  SPDE3008E: {
    message: "'{location}' changed while it was being copied.",
    cause: 'Another program is still writing to the file or folder.',
    remedy: 'Wait for the build, copy or download to finish, and deploy again.',
  },
  SPDE3009E: {
    message: "'{name}' is not a file on disk.",
    cause: 'The item was dragged from inside another program, such as an archive viewer or a mail client.',
    remedy: 'Save it to a folder first, then drop it or pick it.',
  },
  SPDE3010E: {
    message: "The browser cannot upload '{name}'.",
    cause: 'The item is a folder, or a file that has changed or moved since it was chosen.',
    remedy:
      "Choose the file again. For a folder, upload a zip of it, or use the desktop app or 'dm-studio deploy FOLDER'.",
  },
  SPDE3011W: {
    message: "The manifest of '{location}' was accepted, but has a flaw.",
    cause: 'Other tools would refuse this manifest, or read it differently.',
    remedy: 'Correct that flaw in META-INF/MANIFEST.MF, or in the build step that writes the manifest.',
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
    remedy: 'Save the file as UTF-8, and write encoding="UTF-8" in its first line.',
  },
} as const satisfies LogCodeTable<'DE'>;
