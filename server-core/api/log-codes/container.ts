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
    remedy:
      "Close the program that has the port, or change a port under 'servletContainer.connectors' in servletContainer.config. Then restart the server.",
  },
  SPSC1000I: {
    message: "Starting the application for '{application}'.",
    cause: 'Requests for this context path go to the application once it is ready.',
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
    cause:
      'A Node app, a WAR, a jar or a site failed before it could take requests. The next error in the log gives the reason.',
    remedy: "Follow the remedy of the next error in the log, which 'dm-studio explain CODE' prints.",
  },
  SPSC1004E: {
    message:
      "The application for '{application}' did not start: '{bundle}' was not listening within {time} seconds.",
    cause: 'A Node app never called listen, or a WAR or a jar was still starting.',
    remedy:
      "See in the Dumps view what the application was doing. If it is only slow, raise 'deployer.deploymentTimeoutSeconds' in deployer.config and restart the server.",
  },
  SPSC2000E: {
    message: "Could not deploy the WAR '{war}'.",
    cause: 'The error before this line in the log gives the reason.',
    remedy: "Follow the remedy of that earlier error, which 'dm-studio explain CODE' prints.",
  },
  SPSC3000E: {
    message: 'Port {port} is in use by another program. Port {freePort} is free.',
    cause: 'Only one program can listen on a port.',
    remedy:
      "Close the other program, or change {port} to {freePort} under 'servletContainer.connectors' in servletContainer.config and start the server again.",
  },
  SPSC3001E: {
    message: 'Cannot listen on port {port} of {address}.',
    cause: 'The port needs special rights, or the address does not belong to this machine.',
    remedy:
      "Give the connector a free port above 1023 and an address of this machine, under 'servletContainer.connectors' in servletContainer.config. Then restart the server.",
  },
  SPSC3002E: {
    message: "Cannot read the users in '{file}', so nobody can sign in.",
    cause: 'The file is missing or is not well-formed XML.',
    remedy:
      "Correct the file, or if it is missing run 'dm-studio init' for the home to get the default one back. The file is read again at the next sign-in.",
  },
  SPSC3003I: { message: 'Serving {protocol} on port {port}.', cause: 'A connector has opened its port.' },
  SPSC3004E: {
    message: "Cannot use '{file}', so HTTPS on port {port} stays closed.",
    cause:
      'A keystore must be JKS, PKCS#12 or PEM, with a private key and its certificate, and a truststore must have a certificate.',
    remedy:
      "Check the connector's keystoreFile, keystorePass, keyPass and truststoreFile in servletContainer.config, and restart the server. A relative path starts at config/servlet by default.",
  },
  SPSC3005W: {
    message: "Signing in as '{user}' from {address} keeps failing, so further attempts are delayed.",
    cause: 'Someone is guessing the password, or a client has an old one.',
    remedy:
      'If the client is yours, give it the right password, which works after the delay and ends it. If it is not, block that address; docs/security.md says who can reach the server.',
  },
  SPSC3006E: {
    message: "AJP on port {port} stays closed, because it is not on loopback and has no 'secret'.",
    cause: "Whoever can speak AJP can claim any client's address and certificate.",
    remedy:
      "Give the connector a 'secret' in servletContainer.config, and the web server in front the same one. Then restart the server.",
  },
  SPSC3007W: {
    message: 'AJP on port {port} dropped a peer.',
    cause:
      'The peer is not a web server, or is set up differently from the connector. The same reason is reported once.',
    remedy:
      "Give the web server the 'secret' and 'packetSize' that the connector has in servletContainer.config, and have it send no request attributes of your own. A browser needs the HTTP port.",
  },
  SPSC3008W: {
    message: 'The pattern for {setting} is wrong, so the default one is used.',
    cause: "An access log's pattern has a code that Tomcat's pattern language lacks.",
    remedy:
      "Correct the pattern in the application's Web-AccessLog header or 'dmStudio.accessLog', or the default one, 'servletContainer.logs.defaultAccessLogFormat' in servletContainer.config.",
  },
  SPSC3009I: {
    message: 'Connected to Redis at {address}.',
    cause: 'Sessions and the farm are shared with the other nodes.',
  },
  SPSC3010W: {
    message: 'Redis at {address} is away. Applications keep serving, with the sessions that this node has.',
    cause:
      'Redis is down, out of reach or refusing. The node keeps trying, and then writes back the sessions that changed.',
    remedy:
      "Start Redis, and the node reconnects by itself. If the address or password is wrong, correct 'servletContainer.cluster.redis' in servletContainer.config and restart the server.",
  },
  SPSC3011E: {
    message: 'That needs Redis at {address}, which is away.',
    cause: 'The farm and the list of nodes are kept in Redis.',
    remedy:
      "Start Redis, or check 'servletContainer.cluster.redis' in servletContainer.config. Try again once 'dm-studio nodes' answers.",
  },
  SPSC3012E: {
    message: 'This server is not in a cluster.',
    cause: "servletContainer.config has no 'cluster' with a 'redis' URL.",
    remedy:
      "On each node, set 'servletContainer.cluster.redis' in servletContainer.config and a jvmRoute of its own, and restart the server. docs/clustering.md has an example.",
  },
  SPWE1000E: {
    message: "Nothing was started for '{context}', because '{bundle}' failed.",
    cause:
      'The web bundle, or a bundle that it needs, failed to start. The next error in the log gives the reason.',
    remedy: "Follow the remedy of the next error in the log, which 'dm-studio explain CODE' prints.",
  },
  SPWE1001E: {
    message: "Nothing was started for '{context}', because '{bundle}' was not ready within {time} seconds.",
    cause: 'An activator or a context did not finish starting, often because it waits for a service.',
    remedy:
      "Deploy the provider of any service that the next error in the log names. If the bundle is only slow, raise 'deployer.deploymentTimeoutSeconds' in deployer.config and restart the server.",
  },
} as const satisfies LogCodeTable<'SC' | 'WE'>;
