import type { LogCodeTable } from './definition';

export const kernelCodes = {
  SPKB0001I: {
    message: 'Starting the server.',
    cause: 'The server was launched and has claimed its home.',
  },
  SPKB0002E: {
    message: 'The server could not start.',
    cause: 'A part of the server failed while starting; the parts before it were stopped again.',
    remedy: 'Check that you may write to the home and to the folders that its configuration names.',
  },
  SPKB3000E: {
    message: "The home '{home}' is in use by another server (process {pid}).",
    cause: 'Two servers would overwrite the deployments of each other.',
    remedy: "Stop the other one with 'dm-studio stop', or choose another home with --home.",
  },
  SPKB3001W: {
    message: "The option '{option}' has no effect in this release.",
    cause: 'It configures remote management, which this release does not have.',
    remedy: 'Leave the option out to silence this warning.',
  },
  SPKB3002E: {
    message: "Cannot set up a home in '{home}'.",
    cause: 'The folder is read-only, or a file is in the way.',
    remedy: 'Choose a folder that you may write to, with --home.',
  },
  SPKE3000E: {
    message: 'The server hit an unexpected error.',
    cause: 'This is a fault in dm Studio, not in your application.',
    remedy: 'Try again, and report the error with the lines that follow it.',
  },
  SPKE3001W: {
    message: "Cannot write to '{file}'.",
    cause: 'The disk is full or the folder is read-only. The window still shows new lines.',
    remedy: 'Free some space or change the folder in serviceability.config, then restart.',
  },
  SPKE3002I: {
    message: "Wrote a dump to '{folder}'.",
    cause: 'An application crashed or did not start.',
  },
  SPPM0002I: {
    message: "Server open for business with profile '{profile}'.",
    cause: 'The ports are open, and earlier deployments and the pickup folder have been dealt with.',
  },
  SPCN0003E: {
    message: 'Stopping at once, without waiting for requests.',
    cause: 'Someone asked for an immediate shutdown.',
  },
  SPCN0004I: {
    message: 'Stopping the server.',
    cause: 'The window was closed, a signal arrived or someone asked for a shutdown.',
  },
  SPCN3000E: {
    message: "No server is running in '{home}'.",
    cause: 'The command acts on a running server.',
    remedy: "Start one with 'dm-studio start', or name its home with --home.",
  },
  SPCN3001E: {
    message: "The request '{method}' is not valid.",
    cause: 'There is no such method, or its arguments do not fit.',
    remedy: 'Check that the client and the server are the same release.',
  },
  SPCN3002E: {
    message: 'The server stopped answering.',
    cause: 'It was stopped or killed while the request was under way.',
    remedy: 'Start the server and try again.',
  },
  SPCN3003E: {
    message: "Several servers are running in '{home}'.",
    cause: 'Each was started with its own configuration folder.',
    remedy: 'Choose one with --configDir.',
  },
  SPCN3004E: {
    message: 'JConsole cannot connect to this release.',
    cause: 'The server has no JMX connector.',
    remedy: "Use the window, /admin or 'dm-studio list'.",
  },
  SPCN3005E: {
    message: "Cannot write '{location}'.",
    cause: 'Something is there already, or the folder is full or read-only.',
    remedy: 'Choose another place, or check permissions and free space.',
  },
  SPCN3006E: {
    message: "The request to the MBean '{objectName}' failed.",
    cause: 'There is no such MBean or operation, or its code threw an error.',
    remedy: "Check the name against the list of MBeans, and the application's output.",
  },
} as const satisfies LogCodeTable<'KB' | 'KE' | 'PM' | 'CN'>;
