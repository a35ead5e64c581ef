import type { LogCodeTable } from './definition';

/** Executable jars, Maven and Gradle projects, and the Java artifacts that can't be deployed. */
export const jarCodes = {
  SPDE3142E: {
    message: "'{application}' ended with {status} before it was ready.",
    cause:
      "The jar's main method threw an error, or finished and left nothing running, as a command-line tool does.",
    remedy:
      "Read its output for the error. The jar gets no arguments, so give a setting that it lacks with '--env NAME=VALUE' or '--java-option=-Dname=value', or under 'Settings…' in the window.",
  },
  SPDE3143I: {
    message: "'{application}' serves no HTTP, and runs as a worker.",
    cause:
      'The jar has started without opening an HTTP port. If it opens one later, it gets its address then.',
  },
  SPDE3144W: {
    message: "'{application}' has opened no HTTP port, so it runs as a worker and has no address.",
    cause:
      'The jar has a web server among its classes or has served before, and may be waiting for something.',
    remedy:
      "If it should serve HTTP, see what it is waiting for with 'dm-studio logs {application}'. It gets its address as soon as it listens.",
  },
  SPDE3145W: {
    message: "'{application}' asked for port {port}, which is the server's own, and was given another.",
    cause: 'The jar does not read its port from PORT or server.port.',
    remedy:
      "Use the address that 'dm-studio list' shows. To end the warning, make the jar listen on the port in the variable PORT.",
  },
  SPDE3146E: {
    message:
      "'{application}' needs '{entry}', which its manifest's Class-Path names and which did not come with it.",
    cause: 'The jar does not hold its dependencies.',
    remedy: 'Deploy the folder, or a zip of it, that has the jar at its top together with those files.',
  },
  SPDE3147W: {
    message: "The Java options of '{application}' have no effect.",
    cause: 'Only a WAR with Java code and an executable jar get a JVM of their own.',
    remedy: "Remove them with 'dm-studio configure {application} --no-java-option'.",
  },
  SPDE3148I: {
    message: "'{location}' is not deployed while the later version '{later}' is in pickup.",
    cause: 'Of the files whose names differ only after ##, the one that sorts last runs, as in Tomcat.',
  },
  SPDE3150E: {
    message: "{tool} could not build '{location}'.",
    cause: 'A source file has an error, a dependency cannot be downloaded, or a plugin failed.',
    remedy:
      "Correct the first error in the build's output. If the project builds only in your own terminal or IDE, build it there and deploy with '--no-build'.",
  },
  SPDE3151E: {
    message: "'{location}' needs {tool}, and has no wrapper that works.",
    cause:
      "A project is built by its wrapper, or else by the tool on the server's PATH, and that tool is not there.",
    remedy:
      "Install {tool} so that '{command}' is on the PATH and restart the server, or deploy a WAR or jar that you have built.",
  },
  SPDE3152E: {
    message: "The build of '{location}' made no WAR, executable jar or bundle.",
    cause:
      "The build makes only a library, or puts its archive somewhere other than 'target' or 'build/libs'.",
    remedy:
      "Package the project as a WAR, or give its jar a Main-Class and its dependencies, as Spring Boot's plugin does. If the archive is written elsewhere, deploy that file.",
  },
  SPDE3153E: {
    message: "'{location}' has several modules that can be deployed: {modules}.",
    cause: 'Each of those modules is an application of its own.',
    remedy: 'Deploy the folder of the module that you want. It is built with the modules that it depends on.',
  },
  SPDE3154E: {
    message: "'{location}' has no WAR, executable jar or bundle in its output, and is not to be built.",
    cause: "The project was deployed with '--no-build', which holds until '--build' is given.",
    remedy: "Deploy with '--build', or first run 'mvn package' or 'gradle assemble' yourself.",
  },
  SPDE3155W: {
    message: "The wrapper of '{location}' could not start {tool}, so the installed {tool} was used.",
    cause: 'A wrapper downloads its tool, which takes the network and the files in .mvn or gradle/wrapper.',
    remedy:
      "If the project needs the wrapper's version, check the network and the distributionUrl in .mvn/wrapper or gradle/wrapper.",
  },
  SPDE3156W: {
    message: "'{location}' is a project, and what it makes has not been checked.",
    cause: "A build runs the project's own code, so only a deployment starts one.",
    remedy: "Build the project, and check the WAR or jar in its 'target' or 'build/libs' instead.",
  },
  SPDE3157I: {
    message: "'{location}' is not built again, since '{file}' is newer than its sources.",
    cause: 'Output that is up to date is used as it is.',
  },
  SPDE3160E: {
    message: "'{location}' is an EAR, which needs a full Jakarta EE server.",
    cause: 'The server runs servlets on Tomcat, and has no EJB container.',
    remedy:
      "If the EAR's WARs use no EJBs, unpack it, put the jars of its 'lib' in the home's 'lib', and deploy each WAR.",
  },
  SPDE3161E: {
    message: "'{location}' is a Karaf archive.",
    cause: "The server runs bundles, but does not read Karaf's features.",
    remedy:
      "Unpack it, add the jars under its 'repository' folder to the repository, and deploy your own bundles or a plan that lists them.",
  },
  SPDE3162E: {
    message: "'{location}' is a Karaf features file.",
    cause: "The server runs bundles, but does not read Karaf's features.",
    remedy: "Get each of its bundles with 'dm-studio fetch group:artifact:version', and list them in a plan.",
  },
  SPDE3163E: {
    message: "'{location}' is a plain library jar, with nothing to run.",
    cause: "The jar's manifest has neither a Main-Class nor a Bundle-SymbolicName.",
    remedy:
      "Put a library in a WAR's WEB-INF/lib or the home's 'lib', or wrap it for bundles with 'dm-studio fetch --wrap FILE'. If it is an application, build it with a Main-Class or deploy its project's folder.",
  },
  SPDE3164E: {
    message: "'{location}' is a sources jar, with no compiled classes.",
    cause: 'A build publishes a sources jar beside its real jar, for editors.',
    remedy: "Deploy the jar whose name lacks '-sources', or the project's folder.",
  },
  SPDE3165E: {
    message: "'{location}' is a Tomcat context file.",
    cause: 'A context file configures a web application, and does not hold one.',
    remedy:
      "Deploy the WAR or folder that its docBase names. Put this file in that WAR as META-INF/context.xml, or its entries in the home's config/servlet/context.xml.",
  },
  SPDE3166E: {
    message: "'{location}' is a project's build file.",
    cause: 'A build needs the sources too.',
    remedy: 'Deploy the folder that holds this file.',
  },
} as const satisfies LogCodeTable<'DE'>;
