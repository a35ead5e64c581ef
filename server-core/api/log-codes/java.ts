import type { LogCodeTable } from './definition';

/** The JVM, and what runs in it. */
export const javaCodes = {
  SPDE3003E: {
    message: "'{location}' needs Java 17 or later.",
    cause:
      'Java applications run on a JVM, which is looked for in JAVA_HOME, on the PATH and then in the folders where JDKs are usually installed.',
    remedy:
      "Install a JDK or JRE, such as Temurin or your system's OpenJDK. If you change JAVA_HOME, start dm Studio again.",
  },
  SPDE3080I: {
    message: "Preparing Equinox and Tomcat in '{folder}'.",
    cause: 'Java is needed for the first time. This takes about 22 MB and happens once.',
  },
  SPDE3081E: {
    message: 'Cannot get Equinox and Tomcat.',
    cause: 'They come from Maven Central, or the mirror in your Maven settings, when Java is first needed.',
    remedy: 'Check the network and ~/.m2/settings.xml, and deploy again.',
  },
  SPDE3082E: {
    message: "Cannot compile the JVM host with '{java}'.",
    cause: 'That Java is incomplete, or the cache folder is full.',
    remedy: 'Set JAVA_HOME to a whole JDK, 17 or later.',
  },
  SPDE3083E: {
    message: "The JVM of '{java}' did not start.",
    cause:
      'Most often JAVA_OPTS has an option that this Java refuses, or osgi.config a framework property that Equinox does.',
    remedy: 'Correct the option or the property, and start dm Studio again.',
  },
  SPDE3084E: {
    message: "'{module}' was compiled for Java {needed}, and the JVM is Java {actual}.",
    cause: 'A JVM cannot load the class files of a later release.',
    remedy: 'Set JAVA_HOME to Java {needed} or later, or compile with --release {actual}.',
  },
  SPDE3085E: {
    message: "Tomcat could not start '{module}'.",
    cause:
      'Its web.xml or context.xml is wrong, or a listener, filter or servlet is missing or threw an error.',
    remedy: 'Correct the error and deploy again.',
  },
  SPDE3086E: {
    message: "'{application}' called System.exit, and ended the JVM with {status}.",
    cause: 'Other Java applications share that JVM, and are restarted.',
    remedy: 'Throw an exception instead of exiting. A WAR with a memory limit gets a JVM of its own.',
  },
  SPDE3087E: {
    message: "'{application}' went down when '{culprit}' called System.exit.",
    cause: 'They share one JVM. This does not count as a crash of its own.',
    remedy: "Correct or undeploy '{culprit}'.",
  },
  SPDE3088E: {
    message: "'{application}' cannot have variables, a memory limit or Java options of its own.",
    cause: 'Bundles, and WARs that import packages, share their classes and services in one JVM.',
    remedy: "Remove these settings. Set the server's own environment, or -D and -Xmx in JAVA_OPTS.",
  },
  SPDE3089E: {
    message: "Equinox refused the bundles of '{application}'.",
    cause:
      'A manifest has a header that only Equinox reads, such as Bundle-NativeCode, and that does not fit this machine.',
    remedy: 'Correct the header that is named.',
  },
  SPDE3090I: {
    message: "Started Java {version} from '{java}'.",
    cause: 'A Java application, or JConsole, needs it. It runs until the server stops.',
  },
  SPDE3091E: {
    message: "Cannot copy Equinox and Tomcat to '{folder}'.",
    cause:
      'A server runs its JVMs from a copy of its own. The disk is full or read-only, or the cache was deleted just then.',
    remedy: 'Make room for 25 MB in the work folder, and deploy again.',
  },
  SPDE3120E: {
    message: "'{application}' could not get a port or a lock while its old revision was running.",
    cause: 'It logged the clash and carried on, so it would have run without that port or file.',
    remedy: "Deploy it with '--redeploy handover', which stops the old revision first.",
  },
  SPDE3122I: {
    message: "Moved the files that Java applications had left in '{source}' to '{folder}'.",
    cause:
      "An earlier release ran the JVM in a temporary folder. Bundles' data, and any file whose place was taken, are under 'recovered'.",
  },
  SPDE3123W: {
    message:
      "Cannot move the files that Java applications left in '{source}' to '{folder}', so they stay for now.",
    cause: 'The disk is full or read-only, or a file is in use.',
    remedy: 'Free some space. The server tries again when the JVM next starts.',
  },
  SPDE3130I: {
    message: "Fetching {count} bundles of the ext repository for '{location}', into '{folder}'.",
    cause:
      'Spring and the other bundles that dm Server came with are fetched when they are first needed, once for all homes.',
  },
  SPDE3131E: {
    message: "Cannot fetch the bundles that '{location}' needs from the ext repository.",
    cause: 'They come from Maven Central, or the mirror in your Maven settings, when they are first needed.',
    remedy: 'Check the network and ~/.m2/settings.xml, or put your own copies in repository/bundles/usr.',
  },
  SPDE3132E: {
    message: "Cannot compile the Java source of '{module}'.",
    cause:
      'The folder that Module-Sources names has an error, or uses a package that the bundle does not import.',
    remedy: 'Correct the line that is named, or add the package to Import-Package.',
  },
  SPDE3133W: {
    message: "A component of '{module}' did not activate.",
    cause: "Its constructor or activate method threw an error. The bundle's other components run.",
    remedy: "Find the stack in the application's trace.",
  },
  SPDE3134W: {
    message:
      "'{module}' registers '{patterns}' for an HTTP whiteboard, and none runs, so nothing serves that.",
    cause:
      'The server serves WARs and bundles that have a Web-ContextPath. It does not look for servlets among services.',
    remedy:
      'Give the bundle a Web-ContextPath and a WEB-INF/web.xml, or deploy a whiteboard such as Felix HTTP, which opens a port of its own.',
  },
  SPDE3135E: {
    message: "Configuration Admin refused a configuration of '{application}'.",
    cause: 'Most often its store, in data/_jvm/bundles, cannot be written.',
    remedy: 'Free some space, or make that folder writable, and deploy again.',
  },
  SPDE3136W: {
    message: "Nothing creates the Spring context of '{module}', unless its own activator does.",
    cause: 'It imports a Spring that no available extender can use. Spring DM runs only on Spring 3.',
    remedy: 'Put a Gemini Blueprint that fits that Spring in the repository, and deploy again.',
  },
  SPDE3137W: {
    message: "A JNDI resource of '{module}' will fail when it is used.",
    cause: 'Tomcat starts an application even if it cannot make one of its resources.',
    remedy:
      "Define it in META-INF/context.xml or the home's config/servlet/context.xml, and put its driver in WEB-INF/lib or the home's lib.",
  },
  SPDE3138W: {
    message: "'{module}' runs on {files} as the JVM first read that from the home's lib.",
    cause: 'The jar has since been replaced or removed, and a running JVM cannot let go of it.',
    remedy: 'Restart the server.',
  },
  SPDE3139W: {
    message: "'{module}' uses Servlet 6.1, and as a bundle it runs on Servlet 6.0.",
    cause:
      'Bundles share one servlet API. A call of a method that is new in 6.1 will throw NoSuchMethodError.',
    remedy: 'Deploy it as a WAR whose manifest imports nothing, which runs on Tomcat 11.',
  },
  SPDE3140E: {
    message: "'{application}' went down when the JVM that it shares ran out of {shortage}.",
    cause: 'Its applications are all restarted. This does not count as a crash of its own.',
    remedy:
      'Raise -Xmx in JAVA_OPTS, or give the WAR that needs much a memory limit, and with that a JVM of its own.',
  },
  SPDE3141E: {
    message: "The JVM of '{application}' did not start.",
    cause: 'Most often Java refuses one of its Java options, or one in JAVA_OPTS.',
    remedy: "Correct the option in the application's settings.",
  },
} as const satisfies LogCodeTable<'DE'>;
