import type { LogCodeTable } from './definition';

/** The JVM, and what runs in it. */
export const javaCodes = {
  SPDE3003E: {
    message: "'{location}' needs Java 17 or later.",
    cause:
      'Java applications run on a JVM, which is looked for in JAVA_HOME, on the PATH and then in the folders where JDKs are usually installed.',
    remedy:
      "Install a JDK or JRE, 17 or later, such as Temurin or your system's OpenJDK. If JAVA_HOME is set, point it at that Java and start dm Studio again.",
  },
  SPDE3080I: {
    message: "Preparing Equinox and Tomcat in '{folder}'.",
    cause: 'Java is needed for the first time. This takes about 22 MB and happens once.',
  },
  SPDE3081E: {
    message: 'Cannot get Equinox and Tomcat.',
    cause:
      'Equinox and Tomcat come from Maven Central, or the mirror in your Maven settings, when Java is first needed.',
    remedy:
      "Check the network, and any mirror or proxy in ~/.m2/settings.xml or HTTPS_PROXY. 'dm-studio prepare-java' tries the download again, as does the next deployment.",
  },
  SPDE3082E: {
    message: "Cannot compile the JVM host with '{java}'.",
    cause: 'That Java is incomplete, or the cache folder is full.',
    remedy:
      'Set JAVA_HOME to a complete JDK, 17 or later, check that your cache folder has room, and start dm Studio again.',
  },
  SPDE3083E: {
    message: "The JVM of '{java}' did not start.",
    cause:
      'Most often Java refuses an option in JAVA_OPTS, or Equinox refuses a framework property in osgi.config.',
    remedy:
      "Correct or remove the option in JAVA_OPTS, or the entry under 'frameworkProperties' in osgi.config, and start dm Studio again.",
  },
  SPDE3084E: {
    message: "'{module}' was compiled for Java {needed}, and the JVM is Java {actual}.",
    cause: 'A JVM cannot load the class files of a later release.',
    remedy:
      "Set JAVA_HOME to Java {needed} or later and start dm Studio again, or compile with 'javac --release {actual}', which in Maven is maven.compiler.release.",
  },
  SPDE3085E: {
    message: "Tomcat could not start '{module}'.",
    cause:
      "The application's web.xml or context.xml is wrong, or a listener, filter or servlet is missing or threw an error.",
    remedy:
      "Correct the class, or the line of web.xml or context.xml, that the error names. A class that is not found belongs in WEB-INF/lib or the home's 'lib', or for a bundle in Import-Package.",
  },
  SPDE3086E: {
    message: "'{application}' called System.exit, and ended the JVM with {status}.",
    cause: 'Other Java applications share that JVM, and are restarted.',
    remedy:
      "Make the code throw an exception in place of System.exit. If you cannot change a WAR, deploy it with '--memory 512M', which gives it a JVM of its own.",
  },
  SPDE3087E: {
    message: "'{application}' went down when '{culprit}' called System.exit.",
    cause:
      'The two applications share one JVM. Only the one that called System.exit counts as having crashed.',
    remedy:
      "The server restarts '{application}' by itself. To keep this from recurring, take System.exit out of '{culprit}' or run 'dm-studio stop {culprit}'.",
  },
  SPDE3088E: {
    message: "'{application}' cannot have variables, a memory limit or Java options of its own.",
    cause: 'Bundles, and WARs that import packages, share their classes and services in one JVM.',
    remedy:
      "Deploy without these settings, and clear earlier ones with '--unset NAME', '--memory 0' and '--no-java-option'. Put variables in the server's own environment, and -D or -Xmx in its JAVA_OPTS.",
  },
  SPDE3089E: {
    message: "Equinox refused the bundles of '{application}'.",
    cause:
      'A manifest has a header that only Equinox reads, such as Bundle-NativeCode, and that does not fit this machine.',
    remedy:
      "Correct the header that is named in the bundle's META-INF/MANIFEST.MF, or use a build of the bundle for this system and processor.",
  },
  SPDE3090I: {
    message: "Started Java {version} from '{java}'.",
    cause: 'A Java application, or JConsole, needs the shared JVM, which runs until the server stops.',
  },
  SPDE3091E: {
    message: "Cannot copy Equinox and Tomcat to '{folder}'.",
    cause:
      'A server runs its JVMs from a copy of its own. The disk is full or read-only, or the cache was deleted just then.',
    remedy: 'Check that the folder is writable and that its disk has 25 MB free, and deploy again.',
  },
  SPDE3120E: {
    message: "'{application}' could not get a port or a lock while its old revision was running.",
    cause:
      'The new revision logged the clash and carried on, so it would have run without that port or file.',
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
    remedy:
      'Free some disk space, or close the program that has those files open. The server tries again when the JVM next starts.',
  },
  SPDE3130I: {
    message: "Fetching {count} bundles of the ext repository for '{location}', into '{folder}'.",
    cause:
      'Spring and the other bundles that dm Server came with are fetched when they are first needed, once for all homes.',
  },
  SPDE3131E: {
    message: "Cannot fetch the bundles that '{location}' needs from the ext repository.",
    cause:
      'The bundles of ext come from Maven Central, or the mirror in your Maven settings, when they are first needed.',
    remedy:
      "Check the network, and any mirror or proxy in ~/.m2/settings.xml, and deploy again. With no network, put your own copies of the bundles in the home's repository/bundles/usr.",
  },
  SPDE3132E: {
    message: "Cannot compile the Java source of '{module}'.",
    cause:
      'The folder that Module-Sources names has an error, or uses a package that the bundle does not import.',
    remedy:
      'Correct the line that is named, or add the package that it uses to Import-Package. Module-Sources must name a folder inside the bundle.',
  },
  SPDE3133W: {
    message: "A component of '{module}' did not activate.",
    cause:
      "The component's constructor or activate method threw an error. The bundle's other components run.",
    remedy:
      "Correct that component's constructor or activate method. The stack is in the Logs view, and in 'dm-studio logs NAME'.",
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
    cause: "Most often Configuration Admin's store, in data/_jvm/bundles, cannot be written.",
    remedy: "Free some disk space, or make the home's data/_jvm/bundles writable, and deploy again.",
  },
  SPDE3136W: {
    message: "Nothing creates the Spring context of '{module}', unless its own activator does.",
    cause: 'The bundle imports a Spring that no available extender can use. Spring DM runs only on Spring 3.',
    remedy:
      "Put a Gemini Blueprint that fits that Spring in the home's repository/bundles/usr, and deploy again. docs/spring.md names versions that work together.",
  },
  SPDE3137W: {
    message: "A JNDI resource of '{module}' will fail when it is used.",
    cause: 'Tomcat starts an application even if it cannot make one of its resources.',
    remedy:
      "Define the resource in META-INF/context.xml or the home's config/servlet/context.xml, and put its driver in WEB-INF/lib or the home's 'lib'. docs/java.md has an example.",
  },
  SPDE3138W: {
    message: "'{module}' runs on {files} as the JVM first read that from the home's lib.",
    cause: 'The jar has since been replaced or removed, and a running JVM cannot let go of it.',
    remedy: "Restart the server, so that a new JVM reads the home's 'lib' as it is now.",
  },
  SPDE3139W: {
    message: "'{module}' uses Servlet 6.1, and as a bundle it runs on Servlet 6.0.",
    cause:
      'Bundles share one servlet API. A call of a method that is new in 6.1 will throw NoSuchMethodError.',
    remedy:
      'Keep to the methods of Servlet 6.0, or deploy the application as a WAR whose manifest imports nothing, which runs on Tomcat 11.',
  },
  SPDE3140E: {
    message: "'{application}' went down when the JVM that it shares ran out of {shortage}.",
    cause: "The JVM's applications are all restarted, and this one does not count as having crashed.",
    remedy:
      "Raise -Xmx in JAVA_OPTS and start dm Studio again. Or give the WAR that needs the memory a JVM of its own, with 'dm-studio configure NAME --memory 1G'.",
  },
  SPDE3141E: {
    message: "The JVM of '{application}' did not start.",
    cause: "Most often Java refuses one of the application's Java options, or one in JAVA_OPTS.",
    remedy:
      "Give the options again with '--java-option', drop them with '--no-java-option', or edit them under 'Settings…' in the window. If the one that is named is not among them, correct JAVA_OPTS.",
  },
} as const satisfies LogCodeTable<'DE'>;
