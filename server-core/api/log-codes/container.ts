import type { LogCodeTable } from './definition';

export const containerCodes = {
  SPSC0000I: {
    message: 'Serving HTTP on port {port}.',
    cause: 'A connector has opened its port.',
  },
  SPSC0002I: {
    message: 'Closing the HTTP ports.',
    cause: 'The server is stopping.',
  },
  SPSC0003E: {
    message: 'No HTTP port could be opened.',
    cause: 'The lines before this one say why. Applications run, but cannot be reached.',
    remedy: 'Free the port, or set another in servletContainer.config.',
  },
  SPSC1000I: {
    message: "Starting the application for '{application}'.",
    cause: 'Requests for this context path go to it once it is ready.',
  },
  SPSC1001I: {
    message: "Serving '{application}'.",
    cause: 'Requests for this context path now reach the application.',
  },
  SPSC1002I: {
    message: "No longer serving '{application}'.",
    cause: 'The application at this context path was undeployed or moved.',
  },
  SPSC1003E: {
    message: "The application for '{application}' did not start.",
    cause: 'A Node app or a site failed before it could take requests. The next line gives the reason.',
    remedy: 'Put that right and deploy again.',
  },
  SPSC1004E: {
    message:
      "The application for '{application}' did not start: '{bundle}' was not listening within {time} seconds.",
    cause: "A Node app's HTTP server never called listen.",
    remedy: 'Look in the dump for what it was doing, or raise deploymentTimeoutSeconds.',
  },
  SPSC2000E: {
    message: "Could not deploy the WAR '{war}'.",
    cause: 'The line before this one gives the reason.',
    remedy: 'Put that right, build the WAR again and deploy it.',
  },
  SPSC3000E: {
    message: 'Port {port} is in use by another program. Port {freePort} is free.',
    cause: 'Only one program can listen on a port.',
    remedy: 'Close the other program, or set another port in servletContainer.config.',
  },
  SPSC3001E: {
    message: 'Cannot listen on port {port} of {address}.',
    cause: 'The port needs special rights, or the address does not belong to this machine.',
    remedy: "Change the connector's port or address in servletContainer.config.",
  },
  SPSC3002E: {
    message: "Cannot read the users in '{file}', so nobody can sign in to /admin.",
    cause: 'The file is missing or is not well-formed XML.',
    remedy: 'Correct the file; it is read again at the next sign-in.',
  },
  SPWE1000E: {
    message: "Nothing was started for '{context}', because '{bundle}' failed.",
    cause:
      'An activator that the web bundle needs, or its own, threw an error. The next line gives the reason.',
    remedy: 'Correct that activator and deploy again.',
  },
  SPWE1001E: {
    message: "Nothing was started for '{context}', because '{bundle}' was not ready within {time} seconds.",
    cause: "An activator's start did not return, often because it waits for a service.",
    remedy: 'Deploy the provider of that service first, or raise deploymentTimeoutSeconds.',
  },
} as const satisfies LogCodeTable<'SC' | 'WE'>;
