import type { LogCodeTable } from './definition';

/** The command line, MBeans, Jolokia and the console. */
export const controlCodes = {
  SPCN0000E: {
    message: "The MBean '{service}' of '{interface}' is not shown.",
    cause: "Another application has an MBean of that name, or the domain is the server's own.",
    remedy:
      "Register the MBean under a domain of the application's own, as in 'shop:type=Cache', and deploy again.",
  },
  SPCN0003E: {
    message: 'Stopping at once, without waiting for requests.',
    cause: 'Someone asked for an immediate shutdown, or sent a second signal.',
    remedy:
      "To let requests finish and applications clean up, use 'dm-studio stop' without '--immediate', or press Ctrl+C only once.",
  },
  SPCN0004I: {
    message: 'Stopping the server.',
    cause: 'The window was closed, a signal arrived or someone asked for a shutdown.',
  },
  SPCN3000E: {
    message: "No server is running in '{home}'.",
    cause: 'The command acts on a running server.',
    remedy:
      "Start one with 'dm-studio start'. If one is running, give this command the same '--home' and '--configDir' that it was started with.",
  },
  SPCN3001E: {
    message: "The request '{method}' is not valid.",
    cause: 'There is no such method, or its arguments do not fit.',
    remedy:
      'Correct the argument that is named. After an upgrade, restart the server and reload any open page, so that both sides are the same release.',
  },
  SPCN3002E: {
    message: 'The server stopped answering.',
    cause: 'The server was stopped or killed, or the connection to it was lost.',
    remedy:
      "If the server has stopped, 'dm-studio logs' shows its last lines and 'dm-studio start' starts it. Check with 'dm-studio list' whether your change was made.",
  },
  SPCN3003E: {
    message: "Several servers are running in '{home}'.",
    cause: 'Each server was started with its own configuration folder.',
    remedy: "Give this command the '--configDir' that the server you mean was started with.",
  },
  SPCN3004E: {
    message: 'Cannot run JConsole.',
    cause: 'JConsole comes with a JDK, not with a JRE, and it needs a display.',
    remedy: "Install a JDK, or give another JMX client the address that 'dm-studio jconsole --url' prints.",
  },
  SPCN3005E: {
    message: "Cannot write '{location}'.",
    cause: 'Something is there already, or the folder is full or read-only.',
    remedy:
      "Give 'dm-studio new' a new or empty folder, and 'dm-studio pack' an '--output' outside the folder that it packs. The place must be writable and have room.",
  },
  SPCN3006E: {
    message: "The request to the MBean '{objectName}' failed.",
    cause: 'There is no such MBean or operation, or its code threw an error.',
    remedy:
      "Check the name, the attribute or operation and its arguments in the MBeans view. If the MBean's own code failed, correct the error that is named.",
  },
  SPCN3007I: { message: '{service} is listening at {url}.', cause: 'A management port has been opened.' },
  SPCN3008W: {
    message: '{service} cannot listen on port {port}, and stays closed.',
    cause: 'Another program, often another server, has the port. Applications are not affected.',
    remedy:
      "Choose another port and restart the server: 'jolokia.port' in management.config or '--jmxport' for Jolokia, and 'osgiConsole.port' in osgi.config for the console.",
  },
  SPCN3009E: {
    message: "Cannot use the keystore '{file}', so Jolokia stays closed.",
    cause: 'A keystore must be JKS, PKCS#12 or PEM, with a private key and its certificate.',
    remedy:
      "Start the server with the right '--keystore' and '--keystorePassword'. If the file is config/management/keystore, delete it and the next start makes a new one.",
  },
  SPCN3010E: {
    message: "Cannot read the users in '{directory}', so nobody can sign in to Jolokia.",
    cause: 'jmxremote.password or jmxremote.access is missing, or is not UTF-8 text.',
    remedy:
      "Restore jmxremote.password and jmxremote.access in that folder, as UTF-8; 'dm-studio init' puts back a home's missing default. They are read again at the next request.",
  },
  SPCN3011W: {
    message: 'The console dropped a peer that was not a terminal.',
    cause:
      'The peer spoke HTTP or TLS, as a web page does that tries to reach the console through a browser.',
    remedy:
      "If that was you, connect with telnet, as in 'telnet localhost 2401', or use the Console tab of the Server view. If it was not, no command was run.",
  },
  SPCN3013I: {
    message: 'The server is stopped.',
    cause: "The server's applications come back when it is started.",
  },
  SPCN3012E: {
    message: "'{uri}' does not name an artifact.",
    cause: 'An artifact is a file: URI, an absolute path, or repository:type/name/version.',
    remedy:
      'Write an absolute path, a URI such as file:///srv/shop.war, or one such as repository:bundle/shop/1.0.0. Without its version, the last takes the highest.',
  },
  SPCN3014E: {
    message: 'Cannot open the JVM to JMX clients.',
    cause:
      'The JVM refused, as it does when JAVA_OPTS or an application has set a JMX or RMI property wrongly.',
    remedy:
      'Correct or remove the JMX or RMI property that is named, in JAVA_OPTS or in the application that sets it, and restart the server.',
  },
  SPCN3015W: {
    message: "Jolokia refused a request from '{origin}', which is not in 'jolokia.allowedOrigins'.",
    cause: 'A page of that site sent the request, directly or through a proxy such as the one in Hawtio.',
    remedy:
      "If the site is your own console, add its origin to 'jolokia.allowedOrigins' in management.config, and restart the server.",
  },
} as const satisfies LogCodeTable<'CN'>;
