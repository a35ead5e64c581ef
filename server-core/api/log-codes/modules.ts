import type { LogCodeTable } from './definition';

/** Bundles, PARs and plans: reading, resolving and starting them. */
export const moduleCodes = {
  SPDE0000E: {
    message: "'{descriptor}' gives no Application-SymbolicName.",
    cause: "A PAR's name comes from this header.",
    remedy:
      "Add a line such as 'Application-SymbolicName: com.example.shop' to the PAR's META-INF/MANIFEST.MF.",
  },
  SPDE0002E: {
    message: "'{version}' in '{descriptor}' cannot be an application's version.",
    cause: 'An OSGi version has up to three numbers and a qualifier.',
    remedy:
      "Write a version such as 1.2.3 or 1.2.3.beta, in the PAR's Application-Version header or the plan's 'version' attribute.",
  },
  SPDE0003E: {
    message: "'{application}' version '{version}' lists '{package}' twice in one Export-Package header.",
    cause: 'Within an application each package is exported once.',
    remedy: "Remove one of the two entries from Export-Package in that bundle's META-INF/MANIFEST.MF.",
  },
  SPDE0009E: {
    message: "In '{name}' version '{version}', several bundles export '{package}': {bundle}.",
    cause: 'Within an application each package is exported once.',
    remedy:
      'Keep the package in the Export-Package of one of those bundles, and move it to Import-Package in the others.',
  },
  SPDE0016E: {
    message: "The application's name in '{descriptor}' is not a symbolic name.",
    cause: "A symbolic name is runs of letters, digits, '_' and '-', with single dots between them.",
    remedy:
      "Write a name such as com.example.shop, in the PAR's Application-SymbolicName header or the plan's 'name' attribute.",
  },
  SPDE0017W: {
    message:
      "Bundle-UpdateLocation '{location}' of '{module}' in '{application}' version '{version}' is ignored.",
    cause: 'A member changes only when its application is deployed again.',
    remedy:
      "Remove Bundle-UpdateLocation from that member's manifest. To update the member alone, run 'dm-studio refresh {application} {module}'.",
  },
  SPDE0018E: {
    message: "Cannot resolve '{bundle}' version '{version}' from '{location}'.",
    cause: 'No choice of bundles meets every import at once.',
    remedy:
      "Apply the fix that is given with each problem; 'dm-studio deploy --fetch' gets missing Java bundles from Maven. 'dm-studio resolve ARTIFACT' checks the result without deploying.",
  },
  SPDE0020E: {
    message: "The application context of '{bundle}' could not be created.",
    cause:
      'A Spring or Blueprint bean failed while it was being made, or a service that it needs never came.',
    remedy:
      'Correct the bean that is named, in META-INF/spring or OSGI-INF/blueprint, or deploy the service that it needs. A class that is not found needs its package in Import-Package.',
  },
  SPDE0024E: {
    message: "Cannot parse the Spring file '{file}'.",
    cause: 'The file is not well-formed XML, or breaks its schema.',
    remedy:
      'Correct the line that is named. For a namespace such as tx, import the Spring bundle that has its schema.',
  },
  SPDE0029E: {
    message: "The activator of '{module}' failed to start.",
    cause: "The bundle's own code, or a package that it uses, threw an error.",
    remedy:
      'Correct the code that the stack points to, or Bundle-Activator if it names the wrong file or class. A class or package that is not found needs an entry in Import-Package.',
  },
  SPDE0030E: {
    message: "The activator of '{module}' failed to stop.",
    cause: "The activator's stop threw an error or did not return. The bundle was stopped all the same.",
    remedy: "Make the activator's stop return promptly and without an error, and deploy the bundle again.",
  },
  SPDE0035E: {
    message: "'{artifact}' has no META-INF/MANIFEST.MF.",
    cause: "A bundle's or a PAR's name and version come from its manifest.",
    remedy:
      "Add META-INF/MANIFEST.MF at the top of the archive. 'dm-studio new bundle DIR' and 'dm-studio new par DIR' each write one to start from.",
  },
  SPDE0036E: {
    message: "'{scope}' version '{version}' has more than one bundle named '{name}'.",
    cause: 'Within a PAR or a scoped plan a symbolic name stands for one bundle.',
    remedy: 'Take one of those bundles out of the PAR or plan, or give it another Bundle-SymbolicName.',
  },
  SPDE0041E: {
    message: "The manifest '{manifest}' of '{module}' gives no Bundle-SymbolicName.",
    cause: 'The manifest has other OSGi headers, so the artifact was meant to be a bundle.',
    remedy: "Add a line such as 'Bundle-SymbolicName: com.example.shop' to the manifest.",
  },
  SPDE3060E: {
    message: "Could not tell whether '{location}' can be resolved.",
    cause: 'The search for a wiring used up its budget of steps. This is no proof that there is none.',
    remedy:
      "Narrow the version ranges of the imports, or raise 'deployer.limits.resolverSteps' in deployer.config and restart the server.",
  },
  SPDE3061E: {
    message: "'{location}' is a fragment of '{host}', and cannot be deployed alone.",
    cause: 'A fragment is joined to its host when the host is resolved.',
    remedy:
      "Copy the fragment into the home's repository/bundles/usr, and then deploy '{host}' or something that uses it.",
  },
  SPDE3062E: {
    message: "The plan '{plan}' lists the {type} {artifact}, which is not in the repository.",
    cause:
      'A plan takes its artifacts from the repository or from those that are deployed, not from beside the plan.',
    remedy:
      "Copy the artifact into the home's repository/bundles/usr or deploy it, or correct its name or version range in the plan.",
  },
  SPDE3063E: {
    message: "'{parent}' cannot hold '{location}'.",
    cause: 'Scopes do not nest, and a plan cannot lead back to itself.',
    remedy:
      'Deploy the two apart, or list both in a plan with scoped="false". If plans list each other, remove one of those entries.',
  },
  SPDE3064W: {
    message: "'{member}' in '{location}' is left out.",
    cause: 'The members of a PAR are the bundles, WARs, plans and .properties files at its top.',
    remedy:
      'If the member is meant to be a bundle, add a Bundle-SymbolicName to its manifest. A plain jar belongs inside the bundle that uses it, on its Bundle-ClassPath.',
  },
  SPDE3065E: {
    message: "'{location}' has no members.",
    cause: 'The members of a PAR are the bundles, WARs, plans and .properties files at its top.',
    remedy: 'Put each bundle, as a jar or a folder, at the top of the PAR, beside META-INF.',
  },
  SPDE3066W: {
    message: "'{location}' resolved, with a caveat.",
    cause: 'An Import-Bundle or Import-Library brings in more than its author may have meant.',
    remedy:
      'List the packages that the bundle uses in Import-Package, in place of that Import-Bundle or Import-Library.',
  },
  SPDE3067I: {
    message: "The library '{library}' version '{version}' is now in the repository, as '{file}'.",
    cause: 'A library is a list of bundles for Import-Library; nothing of it runs.',
  },
  SPDE3068E: {
    message: "Cannot add the library '{library}' to the repository.",
    cause:
      'Another file has this name and version, or repository/libraries/usr is read-only or is not searched.',
    remedy:
      'If another copy is named, delete it or change this Library-Version. Otherwise copy the .libd file into a folder that repository.config searches.',
  },
  SPDE3069E: {
    message: "The installed bundles of '{application}' cannot be read.",
    cause: 'Something other than the server changed the work folder.',
    remedy: 'Deploy the application again from its source, which installs its bundles anew.',
  },
} as const satisfies LogCodeTable<'DE'>;
