import type { LogCodeTable } from './definition';

/** The command line, MBeans, Jolokia and the console. */
export const controlCodes = {
  SPCN0000E: {
    message: "The MBean '{service}' of '{interface}' is not shown.",
    cause: "Another application has an MBean of that name, or the domain is the server's own.",
    remedy: 'Give it a name in a domain of its own.',
  },
  SPCN0003E: {
    message: 'Stopping at once, without waiting for requests.',
    cause: 'Someone asked for an immediate shutdown.',
    remedy: 'Next time leave out -immediate, to let requests finish and applications clean up.',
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
    message: 'Cannot run JConsole.',
    cause: 'It comes with a JDK, not with a JRE, and it needs a display.',
    remedy: "Install a JDK, or give another JMX client the address that 'dm-studio jconsole --url' prints.",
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
  SPCN3007I: { message: '{service} is listening at {url}.', cause: 'A management port has been opened.' },
  SPCN3008W: {
    message: '{service} cannot listen on port {port}, and stays closed.',
    cause: 'Another program, often another server, has the port. Applications are not affected.',
    remedy: 'Choose another port: -jmxport for Jolokia, or osgiConsole.port in osgi.config for the console.',
  },
  SPCN3009E: {
    message: "Cannot use the keystore '{file}', so Jolokia stays closed.",
    cause: 'It must be JKS, PKCS#12 or PEM, with a private key and its certificate.',
    remedy:
      'Check -keystore and -keystorePassword. If the default keystore is deleted, the next start makes a new one.',
  },
  SPCN3010E: {
    message: "Cannot read the users in '{directory}', so nobody can sign in to Jolokia.",
    cause: 'jmxremote.password or jmxremote.access is missing, or is not UTF-8 text.',
    remedy: 'Correct the file; it is read again at the next request.',
  },
  SPCN3011W: {
    message: 'The console dropped a peer that was not a terminal.',
    cause: 'It spoke HTTP or TLS, as a web page does that tries to reach the console through a browser.',
    remedy: "Connect with 'telnet localhost 2401'.",
  },
  SPCN3013I: {
    message: 'The server is stopped.',
    cause: 'Its applications come back when it is started.',
  },
  SPCN3012E: {
    message: "'{uri}' does not name an artifact.",
    cause: 'An artifact is a file: URI, an absolute path, or repository:type/name/version.',
    remedy: 'Correct it. The version may be left out to take the highest.',
  },
  SPCN3014E: {
    message: 'Cannot open the JVM to JMX clients.',
    cause:
      'The JVM refused, as it does when JAVA_OPTS or an application has set a JMX or RMI property wrongly.',
    remedy: 'Correct what is named, and try again.',
  },
  SPCN3015W: {
    message: "Jolokia refused a request from '{origin}', which is not in 'jolokia.allowedOrigins'.",
    cause: 'A page of that site sent it, directly or through a proxy such as the one in Hawtio.',
    remedy: 'If the site is your own console, add its origin to that list in management.config, and restart.',
  },
} as const satisfies LogCodeTable<'CN'>;
