import type { LogCodeTable } from './definition';

/** Events in the life of an application once it is deployed. */
export const lifecycleCodes = {
  SPDE0014I: {
    message: "Refreshed '{module}' in '{application}' version '{version}'.",
    cause: 'The module was read again from its source, and the others were kept.',
  },
  SPDE0015E: {
    message: "Could not refresh '{module}' in '{application}' version '{version}'.",
    cause: 'The lines before this one give the reason. The application runs as it did.',
    remedy: 'Put that right and refresh again, or deploy the whole application.',
  },
  SPDE0031E: {
    message: "The new '{module}' has imports that cannot be met.",
    cause: 'It was being updated or refreshed. The application runs as it did.',
    remedy: 'Apply the fix in the line before this one, and try again.',
  },
  SPDE0032E: {
    message: "The update of '{module}' ran out of time.",
    cause: 'The new revision was not ready within deploymentTimeoutSeconds. The application runs as it did.',
    remedy: 'Look in the dump for what it was doing.',
  },
  SPDE0033E: {
    message: "The update of '{module}' was cut short.",
    cause: 'It was cancelled, or the server is stopping. The application runs as it did.',
    remedy: 'Update it again.',
  },
  SPDE0034E: {
    message: "The update of '{module}' failed.",
    cause: 'The lines before this one give the reason. The application runs as it did.',
    remedy: 'Put that right and update it again.',
  },
  SPDE0037E: {
    message: "'{application}' has no module named '{name}'.",
    cause: 'A refresh needs the module both in the running application and in its source.',
    remedy: 'To add, remove or rename a module, deploy the whole application.',
  },
  SPDE0038E: {
    message: "Cannot refresh '{location}': nothing is deployed from a source of that name.",
    cause: 'A refresh reads the file or folder that a running application came from, and an upload has none.',
    remedy: 'Deploy the application.',
  },
  SPDE0042E: {
    message: "The refresh of '{module}' ran out of time.",
    cause: 'The new revision was not ready within deploymentTimeoutSeconds. The application runs as it did.',
    remedy: 'Look in the dump for what it was doing.',
  },
  SPDE0043E: {
    message: "The refresh of '{module}' was cut short.",
    cause: 'It was cancelled, the application was undeployed, or the server is stopping.',
    remedy: 'Refresh it again.',
  },
  SPDE0044E: {
    message: "The refresh of '{module}' met an error.",
    cause:
      'It could not be read or did not start, as the line before this one says. The application runs as it did.',
    remedy: 'Put that right and refresh it again.',
  },
  SPDE3035E: {
    message: "'{application}' ran out of memory.",
    cause: 'Its process went over its memory limit, or over the limit of its heap.',
    remedy: "Look for a leak, or raise the limit in the application's settings.",
  },
  SPDE3036W: {
    message: "Restarting '{application}' in {seconds} s (attempt {attempt} of {attempts}).",
    cause: 'It has crashed. Each crash in a row doubles the wait.',
    remedy: 'Correct the crash in the lines before this one, or roll back.',
  },
  SPDE3037E: {
    message: "Gave up on '{application}' after {attempts} restarts.",
    cause: 'It kept crashing, so it stays down and answers 503.',
    remedy: 'Correct the cause and deploy it again, roll it back, or start it by hand.',
  },
  SPDE3070I: {
    message: "Started '{application}' version '{version}'.",
    cause: 'It was started or restarted by hand, given new settings, or brought back after a crash.',
  },
  SPDE3071I: {
    message: "Stopped '{application}' version '{version}'.",
    cause: 'It stays deployed and answers 503 until it is started, even across a restart of the server.',
  },
  SPDE3072I: {
    message: "Rolled '{application}' back to revision {revision}, version '{version}'.",
    cause: 'That revision runs with the files and wires that it had.',
  },
  SPDE3073E: {
    message: "Cannot roll '{application}' back.",
    cause: 'The revision is not among those that are kept, or another application has taken its place.',
    remedy: "'dm-studio revisions' lists those that are kept.",
  },
  SPDE3074I: {
    message: "Rewired '{application}' version '{version}'.",
    cause: 'A bundle that it was wired to has been replaced or undeployed.',
  },
  SPDE3075W: {
    message: "'{application}' still runs on {providers}, which is no longer deployed.",
    cause: 'It could not be rewired, so it keeps its copy of the old bundle.',
    remedy: 'Deploy a provider that it can use, or put one in the repository; it is then rewired by itself.',
  },
  SPDE3076E: {
    message: "Cannot watch '{location}'.",
    cause: 'Only a folder on this machine can be watched, and one in pickup is watched already.',
    remedy: 'Deploy the source folder, not its archive.',
  },
  SPDE3077W: {
    message: "'{application}' provides packages to {dependants}.",
    cause: 'Each is rewired if there is another provider, and otherwise keeps a copy of this one.',
    remedy: 'To move them cleanly, deploy another provider first.',
  },
  SPDE3078E: {
    message: "'{application}' is a page of the server's own, and that cannot be done to it.",
    cause: 'It has no process and no revisions, and the console cannot undeploy itself.',
    remedy: "To turn it off, remove '{file}'.",
  },
} as const satisfies LogCodeTable<'DE'>;
