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
    message: "Cannot read the users in '{file}', so nobody can sign in.",
    cause: 'The file is missing or is not well-formed XML.',
    remedy: 'Correct the file; it is read again at the next sign-in.',
  },
  SPSC3003I: { message: 'Serving {protocol} on port {port}.', cause: 'A connector has opened its port.' },
  SPSC3004E: {
    message: "Cannot use '{file}', so HTTPS on port {port} stays closed.",
    cause:
      'A keystore must be JKS, PKCS#12 or PEM, with a private key and its certificate, and a truststore must have a certificate.',
    remedy:
      "Check the connector's keystoreFile, keystorePass, keyPass and truststoreFile. A relative path starts at configDir.",
  },
  SPSC3005W: {
    message: "Signing in as '{user}' from {address} keeps failing, so further attempts are delayed.",
    cause: 'Someone is guessing the password, or a client has an old one.',
    remedy: 'Nothing is locked: the right password works after the delay, and ends it.',
  },
  SPSC3006E: {
    message: "AJP on port {port} stays closed, because it is not on loopback and has no 'secret'.",
    cause: "Whoever can speak AJP can claim any client's address and certificate.",
    remedy: 'Give the connector a secret, and the web server the same one.',
  },
  SPSC3007W: {
    message: 'AJP on port {port} dropped a peer.',
    cause:
      'It is not a web server, or is set up differently from the connector. The same reason is reported once.',
    remedy:
      'Compare the secret and the packet size on both sides, and send no request attributes of your own.',
  },
  SPSC3008W: {
    message: 'The pattern for {setting} is wrong, so the default one is used.',
    cause: "An access log's pattern is in Tomcat's language.",
    remedy: 'Correct the code that is named.',
  },
  SPSC3009I: {
    message: 'Connected to Redis at {address}.',
    cause: 'Sessions and the farm are shared with the other nodes.',
  },
  SPSC3010W: {
    message: 'Redis at {address} is away. Applications keep serving, with the sessions that this node has.',
    cause:
      'It is down, out of reach or refusing. The node keeps trying, and then writes back the sessions that changed.',
    remedy: "Start Redis, or correct 'cluster.redis' in servletContainer.config.",
  },
  SPSC3011E: {
    message: 'That needs Redis at {address}, which is away.',
    cause: 'The farm and the list of nodes are kept there.',
    remedy: 'Try again once the log has SPSC3009I.',
  },
  SPSC3012E: {
    message: 'This server is not in a cluster.',
    cause: "servletContainer.config has no 'cluster' with a 'redis' URL.",
    remedy:
      "In each node's servletContainer.config, give 'cluster' a 'redis' URL and set a jvmRoute of its own. Then restart.",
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
