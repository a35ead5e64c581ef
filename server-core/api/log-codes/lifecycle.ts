import type { LogCodeTable } from './definition';

/** Events in the life of an application once it is deployed. */
export const lifecycleCodes = {
  SPDE0014I: {
    message: "Refreshed '{module}' in '{application}' version '{version}'.",
    cause: 'The module was read again from its source, and the others were kept.',
  },
  SPDE0015E: {
    message: "Could not refresh '{module}' in '{application}' version '{version}'.",
    cause: 'An error before this line in the log gives the reason. The application runs as it did.',
    remedy:
      "Follow the remedy of that earlier error, and then run 'dm-studio refresh {application} {module}' again.",
  },
  SPDE0031E: {
    message: "The new '{module}' has imports that cannot be met.",
    cause: 'The module was being updated or refreshed. The application runs as it did.',
    remedy:
      "Apply the fix that SPDE0018E gives before this line in the log. 'dm-studio resolve ARTIFACT' checks the result without deploying.",
  },
  SPDE0032E: {
    message: "The update of '{module}' ran out of time.",
    cause: 'The new revision was not ready within deploymentTimeoutSeconds. The application runs as it did.',
    remedy:
      "See in the Dumps view what the new revision was doing. If it is only slow, raise 'deployer.deploymentTimeoutSeconds' in deployer.config and restart the server.",
  },
  SPDE0033E: {
    message: "The update of '{module}' was cut short.",
    cause: 'The update was cancelled, or the server is stopping. The application runs as it did.',
    remedy: 'If you still want the update, deploy the new version again.',
  },
  SPDE0034E: {
    message: "The update of '{module}' failed.",
    cause: 'An error before this line in the log gives the reason. The application runs as it did.',
    remedy: "Follow the remedy of that earlier error, which 'dm-studio explain CODE' prints.",
  },
  SPDE0037E: {
    message: "'{application}' has no module named '{name}'.",
    cause: 'A refresh needs the module both in the running application and in its source.',
    remedy:
      "Give a name that 'dm-studio list --json' has under the application's 'modules'. To add, remove or rename a module, deploy the whole application.",
  },
  SPDE0038E: {
    message: "Cannot refresh '{location}': nothing is deployed from a source of that name.",
    cause: 'A refresh reads the file or folder that a running application came from, and an upload has none.',
    remedy:
      "Give the path that the application was deployed from, which 'dm-studio list --json' has as 'source'. If it was uploaded, upload the new version instead.",
  },
  SPDE0042E: {
    message: "The refresh of '{module}' ran out of time.",
    cause: 'The new revision was not ready within deploymentTimeoutSeconds. The application runs as it did.',
    remedy:
      "See in the Dumps view what the new revision was doing. If it is only slow, raise 'deployer.deploymentTimeoutSeconds' in deployer.config and restart the server.",
  },
  SPDE0043E: {
    message: "The refresh of '{module}' was cut short.",
    cause: 'The refresh was cancelled, the application was undeployed, or the server is stopping.',
    remedy: "If you still want the refresh, run 'dm-studio refresh NAME {module}' again.",
  },
  SPDE0044E: {
    message: "The refresh of '{module}' met an error.",
    cause:
      'The module could not be read or did not start, as an error before this line in the log says. The application runs as it did.',
    remedy: "Follow the remedy of that earlier error, which 'dm-studio explain CODE' prints.",
  },
  SPDE3035E: {
    message: "'{application}' ran out of memory.",
    cause: "The application's process went over its memory limit, or over the limit of its heap.",
    remedy:
      "Look for a leak, or raise the limit with '--memory', as in '--memory 1G', or under 'Settings…' in the window. The limit of the shared JVM is -Xmx in JAVA_OPTS.",
  },
  SPDE3036W: {
    message: "Restarting '{application}' in {seconds} s (attempt {attempt} of {attempts}).",
    cause: 'The application has crashed. Each crash in a row doubles the wait.',
    remedy:
      "Find the cause with 'dm-studio logs {application}'. If an update brought the crash, run 'dm-studio rollback {application}'.",
  },
  SPDE3037E: {
    message: "Gave up on '{application}' after {attempts} restarts.",
    cause: 'The application kept crashing, so it stays down and answers 503.',
    remedy:
      "Find the cause with 'dm-studio logs {application}'. Then deploy a corrected version, or run 'dm-studio start {application}' or 'dm-studio rollback {application}'.",
  },
  SPDE3070I: {
    message: "Started '{application}' version '{version}'.",
    cause:
      'The application was started or restarted by hand, given new settings, or brought back after a crash.',
  },
  SPDE3071I: {
    message: "Stopped '{application}' version '{version}'.",
    cause:
      'The application stays deployed and answers 503 until it is started, even across a restart of the server.',
  },
  SPDE3072I: {
    message: "Rolled '{application}' back to revision {revision}, version '{version}'.",
    cause: 'That revision runs with the files and wires that it had.',
  },
  SPDE3073E: {
    message: "Cannot roll '{application}' back.",
    cause: 'The revision is not among those that are kept, or another application has taken its place.',
    remedy:
      "Choose a revision from 'dm-studio revisions {application}' with '--to', or deploy the older version from its source. If another application is named, undeploy that first.",
  },
  SPDE3074I: {
    message: "Rewired '{application}' version '{version}'.",
    cause: 'A bundle that the application was wired to has been replaced or undeployed.',
  },
  SPDE3192I: {
    message: "Updated {files} in '{application}' while it runs.",
    cause:
      'A save in a watched WAR changed only JSPs and static files, so no new revision was needed. An application that reads such a file only as it starts needs a restart to see it.',
  },
  SPDE3075W: {
    message: "'{application}' still runs on {providers}, which is no longer deployed.",
    cause: 'The application could not be rewired, so it keeps its copy of the old bundle.',
    remedy:
      "Deploy a bundle that has what the application imports, or put one in the home's repository/bundles/usr. The application is then rewired by itself.",
  },
  SPDE3076E: {
    message: "Cannot watch '{location}'.",
    cause: 'Only a folder on this machine can be watched, and one in pickup is watched already.',
    remedy:
      "Deploy the source folder, not its archive, with 'dm-studio deploy FOLDER --watch'. A folder in pickup needs no '--watch'.",
  },
  SPDE3077W: {
    message: "'{application}' provides packages to {dependants}.",
    cause: 'Each dependant is rewired if there is another provider, and otherwise keeps a copy of this one.',
    remedy: 'To move the dependants off this bundle, first deploy another that exports the same packages.',
  },
  SPDE3078E: {
    message: "'{application}' is a page of the server's own, and that cannot be done to it.",
    cause: 'A built-in page has no process and no revisions, and the admin console cannot undeploy itself.',
    remedy: "To turn the page off, delete '{file}'.",
  },
} as const satisfies LogCodeTable<'DE'>;
