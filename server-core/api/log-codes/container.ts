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
  SPSC1001I: {
    message: "Serving '{application}'.",
    cause: 'Requests for this context path now reach the application.',
  },
  SPSC1002I: {
    message: "No longer serving '{application}'.",
    cause: 'The application at this context path was undeployed or moved.',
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
} as const satisfies LogCodeTable<'SC'>;
