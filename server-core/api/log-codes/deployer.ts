import type { LogCodeTable } from './definition';

export const deployerCodes = {
  SPDE0005E: {
    message: "Could not deploy '{resource}' from the pickup folder.",
    cause: 'An error before this line in the log gives the reason.',
    remedy:
      "Follow the remedy of that earlier error, which 'dm-studio explain CODE' prints. The file is tried again whenever it changes.",
  },
  SPDE0006E: {
    message: "Could not redeploy '{resource}' from the pickup folder; the earlier version stays.",
    cause: 'An error before this line in the log gives the reason.',
    remedy:
      "Follow the remedy of that earlier error, which 'dm-studio explain CODE' prints. The file is tried again whenever it changes.",
  },
  SPDE0007E: {
    message: "Could not undeploy '{resource}', which has left the pickup folder.",
    cause: 'The error before this line in the log gives the reason.',
    remedy:
      "Follow the remedy of that earlier error, and then run 'dm-studio undeploy NAME'. 'dm-studio list' shows the name.",
  },
  SPDE0008E: {
    message: "Could not bring back '{resource}' after the restart.",
    cause: 'An error before this line in the log gives the reason.',
    remedy:
      "Follow the remedy of that earlier error, and then run 'dm-studio start NAME'. 'dm-studio rollback NAME' tries the revision before.",
  },
  SPDE0010I: {
    message: "Deployment of '{application}' version '{version}' completed.",
    cause: 'The application is running.',
  },
  SPDE0011E: {
    message: 'The deployment failed, and nothing was changed.',
    cause: 'An error before this line in the log gives the reason.',
    remedy: "Follow the remedy of that earlier error, which 'dm-studio explain CODE' prints.",
  },
  SPDE0012I: {
    message: "Undeployment of '{application}' version '{version}' completed.",
    cause: 'The application has stopped and its work copy is gone.',
  },
  SPDE0013E: {
    message: "Could not undeploy '{application}' version '{version}'.",
    cause: 'The error before this line in the log gives the reason.',
    remedy: "Follow the remedy of that earlier error, and then run 'dm-studio undeploy {application}' again.",
  },
  SPDE0019I: {
    message: "'{artifact}' has left the pickup folder, and there is nothing to undeploy.",
    cause: 'The artifact had failed to deploy, or was undeployed by name.',
  },
  SPDE0021E: {
    message: "Cannot deploy '{uri}': {application} is already deployed from another source.",
    cause: 'A name and a version identify one application.',
    remedy:
      "To replace the deployed application, deploy with '--replace' or press 'Replace it' in the window. To run both, give this one another version and context path.",
  },
  SPDE0027E: {
    message: "Deploying '{module}' met a fault in the server.",
    cause: 'The error SPKE3000E before this line in the log has the stack, and a dump was written.',
    remedy:
      'Deploy again. If the fault comes back, export its dump from the Dumps view and send that with your bug report.',
  },
  SPDE0039E: {
    message: "Nothing is deployed as '{location}'.",
    cause: 'No application has this name and version.',
    remedy: "Give a name, and if needed a version, exactly as 'dm-studio list' shows them.",
  },
  SPDE0040E: {
    message: "'{module}' did not start in time.",
    cause:
      'A Node app is ready once its HTTP server calls listen, and a bundle once its activator has started and its contexts are up.',
    remedy:
      'Deploy the provider of any service that is named, or for a slow start raise \'deployer.deploymentTimeoutSeconds\' in deployer.config and restart the server. A Node app that serves no HTTP needs "dmStudio": { "web": false } in package.json.',
  },
  SPDE3020E: {
    message: "Cannot serve '{application}' at {contextPath}: {holder} is there.",
    cause: 'One context path leads to one application.',
    remedy:
      "Give this application another path, with 'dmStudio.contextPath' in package.json, Web-ContextPath in its manifest, or a new file name for a WAR, jar or site. Or free the path with 'dm-studio undeploy NAME'.",
  },
  SPDE3021E: {
    message: "Several versions of '{application}' are deployed: {versions}.",
    cause: 'The name alone does not say which version is meant.',
    remedy:
      "Add one of those versions after the command's other arguments, as in 'dm-studio stop {application} VERSION'.",
  },
  SPDE3022W: {
    message: "The deployment of '{location}' was cancelled.",
    cause:
      'Someone cancelled the deployment, its file or its application changed meanwhile, or the server is stopping.',
    remedy: "If you still want the change, make it again. 'dm-studio list' shows what is deployed now.",
  },
  SPDE3030E: {
    message: "'{application}' threw an error while loading.",
    cause: "The application's own code, or a package that it uses, failed.",
    remedy:
      "Correct the line that the stack points to. A package that is not found belongs under 'dependencies' in package.json, and a missing variable can be given with '--env NAME=VALUE'.",
  },
  SPDE3031E: {
    message: "'{application}' ended with {status} before it was ready.",
    cause: "The application's process ended by itself without starting an HTTP server.",
    remedy:
      "Read its output, and make it call listen. If it needs another command or a variable, give that with '--start' or '--env', or under 'Settings…' in the window.",
  },
  SPDE3032E: {
    message: "'{application}' stopped unexpectedly with {status}.",
    cause: "The application's process crashed, exited or was killed.",
    remedy:
      "Find the cause with 'dm-studio logs {application}' or in the Logs view, and deploy a corrected version. If an update brought the crash, 'dm-studio rollback NAME' undoes it.",
  },
  SPDE3033I: {
    message: "Installing the dependencies of '{application}' with {tool}: {packages}.",
    cause: "Neither the artifact's own node_modules nor the repository has those packages.",
  },
  SPDE3034E: {
    message: "Could not install the dependencies of '{application}'.",
    cause: 'The package manager is missing, is offline, or cannot find or build a package.',
    remedy:
      "Run the package manager's install, such as 'npm install', in the application's folder and correct what it reports. Then deploy that folder with its node_modules.",
  },
  SPDE3040W: {
    message: "'{resource}' in the pickup folder is incomplete; waiting for the rest.",
    cause: 'The file is still being copied, or it is damaged.',
    remedy:
      'Wait for the copy to finish. If none is under way, copy a whole file into the pickup folder again.',
  },
  SPDE3041W: {
    message: "Cannot watch the pickup folder '{directory}', so it is polled.",
    cause: 'The system has run out of file watches. Changes are still noticed, a little later.',
    remedy:
      'No action is needed. To end the polling, close programs that watch many files, or on Linux raise the fs.inotify limits with sysctl, and restart the server.',
  },
  SPDE3042W: {
    message: "Cannot read the pickup folder '{directory}'.",
    cause: 'The folder is missing or not readable. Applications that were deployed from it keep running.',
    remedy:
      "Create the folder again or make it readable, and the server finds it by itself. Its place is 'deployer.pickupDir' in deployer.config.",
  },
  SPDE3050E: {
    message: "The journal '{file}' is damaged, so the server starts with no applications.",
    cause: 'Something other than the server changed the file.',
    remedy: "Deploy the applications again. Their files have been kept in '{backup}'.",
  },
  SPDE3051E: {
    message: "The journal '{file}' has format {format}, which is newer than this release.",
    cause: 'A later release of dm Studio has used this home.',
    remedy: "Start this home with the later release, or give this release a home of its own with '--home'.",
  },
  SPDE3052E: {
    message: "Cannot write the journal '{file}'.",
    cause: 'The work folder is full or read-only, so the change was not made.',
    remedy: "Free some disk space, or make that file's folder writable for the server's user, and try again.",
  },
  SPDE3053E: {
    message: "The journal's way to run '{application}', by the runtime '{runtime}', cannot be used.",
    cause: 'A later release deployed the application, or the journal was edited.',
    remedy:
      'Deploy the application again from its source, or start this home with the release that deployed it.',
  },
} as const satisfies LogCodeTable<'DE'>;
