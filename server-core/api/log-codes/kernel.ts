import type { LogCodeTable } from './definition';

export const kernelCodes = {
  SPKB0001I: {
    message: 'Starting the server.',
    cause: 'The server was launched and has claimed its home.',
  },
  SPKB0002E: {
    message: 'The server could not start.',
    cause: 'A part of the server failed while starting; the parts before it were stopped again.',
    remedy:
      "Check that you may write to the home and to the folders that its config files name. To rule out the home, try a new one with 'dm-studio start --home DIR'.",
  },
  SPKB3000E: {
    message: "The home '{home}' is in use by another server (process {pid}).",
    cause: "Two servers would overwrite each other's deployments.",
    remedy:
      "Stop the other server with 'dm-studio stop' and the same '--home', or give this one another '--home'.",
  },
  SPKB3001W: {
    message: "The option '{option}' has no effect.",
    cause:
      "The option '--suspend' needs '--debug', and '--farm' ignores '--fresh', '--replace' and some settings.",
    remedy:
      "Leave the option out. To make it count, add '--debug' for '--suspend', and deploy without '--farm' for any other.",
  },
  SPKB3002E: {
    message: "Cannot set up a home in '{home}'.",
    cause: 'The folder is read-only, or a file is in the way.',
    remedy: "Make that folder writable, or choose one that you may write to with '--home'.",
  },
  SPKB3003I: {
    message: "The home has moved to '{folder}', and '{home}' is now a link to it.",
    cause: 'Express 5 refuses to send a file whose path has a folder that starts with a dot.',
  },
  SPKE0000I: {
    message: 'The log, the trace and dumps are ready.',
    cause: 'The first parts of the server are up, so any later failure leaves evidence.',
  },
  SPKE0001I: {
    message: 'The repository and the deployer are ready.',
    cause: 'The journal has been read. No application has been started yet.',
  },
  SPKE3000E: {
    message: 'The server hit an unexpected error.',
    cause: 'This is a fault in dm Studio, not in your application.',
    remedy:
      'Try again. If the error comes back, report it as a bug with its stack, and with its dump if the Dumps view has one.',
  },
  SPKE3001W: {
    message: "Cannot write to '{file}'.",
    cause: 'The disk is full or the folder is read-only.',
    remedy: "Free some disk space, or make that file's folder writable. Writing then resumes by itself.",
  },
  SPPM0000I: {
    message: "Opening the ports of profile '{profile}'.",
    cause: 'The profile is the HTTP container, Jolokia and the console.',
  },
  SPPM0001I: {
    message: "Finished opening the ports of profile '{profile}'.",
    cause: 'Each port is open, or an earlier line says why not. Applications come next.',
  },
  SPPM0002I: {
    message: "Server open for business with profile '{profile}'.",
    cause: 'The ports are open, and earlier deployments and the pickup folder have been dealt with.',
  },
  SPPM0003E: {
    message: "Profile '{profile}' gave up waiting for '{bundle}' to come back.",
    cause: 'After a restart of the server, the application was not ready within deploymentTimeoutSeconds.',
    remedy:
      "Check that any database or service that the application needs is reachable, and then run 'dm-studio start {bundle}'.",
  },
  SPPM0004W: {
    message: "Profile '{profile}' opens although '{bundle}' is still starting.",
    cause: 'The application has been starting for 30 seconds, and answers 503 until it is ready.',
    remedy: "Wait, or see what the application is doing with 'dm-studio logs {bundle}' or 'dm-studio dump'.",
  },
} as const satisfies LogCodeTable<'KB' | 'KE' | 'PM'>;
