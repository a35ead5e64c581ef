import type { LogCodeTable } from './definition';

/** Executable jars, Maven and Gradle projects, and the Java artifacts that can't be deployed. */
export const jarCodes = {
  SPDE3142E: {
    message: "'{application}' ended with {status} before it was ready.",
    cause:
      'Its main method threw an error, or finished and left nothing running, as a command-line tool does.',
    remedy: "Read its output. A setting that it lacks can be given as a variable or with '--java-option'.",
  },
  SPDE3143I: {
    message: "'{application}' serves no HTTP, and runs as a worker.",
    cause: 'It has started without opening an HTTP port. If it opens one later, it gets its address then.',
  },
  SPDE3144W: {
    message: "'{application}' has opened no HTTP port, so it runs as a worker and has no address.",
    cause: 'It has a web server among its classes or has served before, and may be waiting for something.',
    remedy: 'If it should serve HTTP, read its trace. It gets its address as soon as it listens.',
  },
  SPDE3145W: {
    message: "'{application}' asked for port {port}, which is the server's own, and was given another.",
    cause: 'It does not read the port from PORT or server.port.',
    remedy: 'Reach it at its address, or make it read PORT.',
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
    remedy: "Remove them with 'configure --no-java-option'.",
  },
  SPDE3148I: {
    message: "'{location}' is not deployed while the later version '{later}' is in pickup.",
    cause: 'Of the files whose names differ only after ##, the one that sorts last runs, as in Tomcat.',
  },
  SPDE3150E: {
    message: "{tool} could not build '{location}'.",
    cause: 'A source file has an error, a dependency is not to be had, or a plugin failed.',
    remedy: "Correct what the output names. To use a build of your own, deploy with '--no-build'.",
  },
  SPDE3151E: {
    message: "'{location}' needs {tool}, and has no wrapper that works.",
    cause: 'A project is built by its wrapper, or else by the tool on the PATH, which has none.',
    remedy:
      "Install {tool} so that '{command}' is on the PATH, or deploy the WAR or jar that you have built.",
  },
  SPDE3152E: {
    message: "The build of '{location}' made no WAR, executable jar or bundle.",
    cause: "It makes only a library, or puts its archive somewhere other than 'target' or 'build/libs'.",
    remedy:
      "Package it as a WAR, or give its jar a Main-Class and its dependencies, as Spring Boot's plugin does.",
  },
  SPDE3153E: {
    message: "'{location}' has several modules that can be deployed: {modules}.",
    cause: 'Each is an application of its own.',
    remedy: 'Deploy the folder of the one that you want. It is built with the modules that it depends on.',
  },
  SPDE3154E: {
    message: "'{location}' has no WAR, executable jar or bundle in its output, and is not to be built.",
    cause: "It was deployed with '--no-build'.",
    remedy: "Build it yourself, or deploy it with '--build'.",
  },
  SPDE3155W: {
    message: "The wrapper of '{location}' could not start {tool}, so the installed {tool} was used.",
    cause: 'A wrapper downloads its tool, which takes the network and the files in .mvn or gradle/wrapper.',
    remedy: 'If the project needs that very version, mend the wrapper.',
  },
  SPDE3156W: {
    message: "'{location}' is a project, and what it makes has not been checked.",
    cause: "A build runs the project's own code, so only a deployment starts one.",
    remedy: 'To check its WAR or jar, name that file.',
  },
  SPDE3157I: {
    message: "'{location}' is not built again, since '{file}' is newer than its sources.",
    cause: 'Output that is up to date is used as it is.',
  },
  SPDE3160E: {
    message: "'{location}' is an EAR, which needs a full Jakarta EE server.",
    cause: 'The server runs servlets on Tomcat, and has no EJB container.',
    remedy:
      "If its WARs use no EJBs, unpack it, put the jars of its 'lib' in the home's 'lib', and deploy each WAR.",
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
    cause: 'Its manifest has neither a Main-Class nor a Bundle-SymbolicName.',
    remedy:
      "Put it in a WAR's WEB-INF/lib, or in the home's 'lib' for all WARs. If a bundle imports it, wrap it with 'dm-studio fetch --wrap'. If it is an application, build it with a Main-Class or deploy its project's folder.",
  },
  SPDE3164E: {
    message: "'{location}' is a sources jar, with no compiled classes.",
    cause: 'A build publishes one beside its real jar, for editors.',
    remedy: "Deploy the jar whose name lacks '-sources', or the project's folder.",
  },
  SPDE3165E: {
    message: "'{location}' is a Tomcat context file.",
    cause: 'It configures a web application, and does not hold one.',
    remedy:
      "Deploy the WAR or folder that its docBase names. Put the file in that as META-INF/context.xml, or its entries in the home's config/servlet/context.xml.",
  },
  SPDE3166E: {
    message: "'{location}' is a project's build file.",
    cause: 'A build needs the sources too.',
    remedy: 'Deploy the folder that it is in.',
  },
} as const satisfies LogCodeTable<'DE'>;
