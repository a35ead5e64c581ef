import type { LogCodeTable } from './definition';

export const deployerCodes = {
  SPDE0005E: {
    message: "Could not deploy '{resource}' from the pickup folder.",
    cause: 'The line before this one gives the reason.',
    remedy: 'Replace the file; it is tried again whenever it changes.',
  },
  SPDE0006E: {
    message: "Could not redeploy '{resource}' from the pickup folder; the earlier version stays.",
    cause: 'The line before this one gives the reason.',
    remedy: 'Replace the file; it is tried again whenever it changes.',
  },
  SPDE0007E: {
    message: "Could not undeploy '{resource}', which has left the pickup folder.",
    cause: 'The line before this one gives the reason.',
    remedy: 'Put that right, then undeploy the application by name.',
  },
  SPDE0008E: {
    message: "Could not bring back '{resource}' after the restart.",
    cause: 'The line before this one gives the reason.',
    remedy: 'Start it or deploy it again, roll it back, or undeploy it.',
  },
  SPDE0010I: {
    message: "Deployment of '{application}' version '{version}' completed.",
    cause: 'The application is running.',
  },
  SPDE0011E: {
    message: 'The deployment failed, and nothing was changed.',
    cause: 'The lines before this one give the reason.',
    remedy: 'Put that right and deploy again.',
  },
  SPDE0012I: {
    message: "Undeployment of '{application}' version '{version}' completed.",
    cause: 'The application has stopped and its work copy is gone.',
  },
  SPDE0013E: {
    message: "Could not undeploy '{application}' version '{version}'.",
    cause: 'The line before this one gives the reason.',
    remedy: 'Put that right and undeploy again.',
  },
  SPDE0019I: {
    message: "'{artifact}' has left the pickup folder, and there is nothing to undeploy.",
    cause: 'It had failed to deploy, or was undeployed by name.',
  },
  SPDE0021E: {
    message: "Cannot deploy '{uri}': {application} is already deployed from another source.",
    cause: 'A name and a version identify one application.',
    remedy: 'Replace the running application, or give this one another version.',
  },
  SPDE0027E: {
    message: "Deploying '{module}' met a fault in the server.",
    cause: 'The line before this one has the error, and a dump was written.',
    remedy: 'Try again, and report the error with that dump.',
  },
  SPDE0039E: {
    message: "Nothing is deployed as '{location}'.",
    cause: 'No application has this name and version.',
    remedy: "'dm-studio list' shows the names and versions.",
  },
  SPDE0040E: {
    message: "'{module}' did not start in time.",
    cause:
      'A Node app is ready once its HTTP server calls listen, and a bundle once its activator has started and its contexts are up.',
    remedy:
      'Deploy the provider of any service that is named, or raise deploymentTimeoutSeconds in deployer.config. For a Node app that serves no HTTP, put "dmStudio": { "web": false } in package.json.',
  },
  SPDE3020E: {
    message: "Cannot serve '{application}' at {contextPath}: {holder} is there.",
    cause: 'One context path leads to one application.',
    remedy: 'Undeploy the holder, or give this application another context path.',
  },
  SPDE3021E: {
    message: "Several versions of '{application}' are deployed: {versions}.",
    cause: 'The name alone does not say which one is meant.',
    remedy: 'Give the version as well.',
  },
  SPDE3022W: {
    message: "The deployment of '{location}' was cancelled.",
    cause: 'Someone cancelled it, its file or its application changed meanwhile, or the server is stopping.',
    remedy: 'If that was not meant, deploy it again.',
  },
  SPDE3030E: {
    message: "'{application}' threw an error while loading.",
    cause: "The application's own code, or a package that it uses, failed.",
    remedy: 'Correct the error and deploy again.',
  },
  SPDE3031E: {
    message: "'{application}' ended with {status} before it was ready.",
    cause: 'Its process ended by itself without starting an HTTP server.',
    remedy:
      "Check its output. If it needs another command or arguments, give them in its settings or with '--start'.",
  },
  SPDE3032E: {
    message: "'{application}' stopped unexpectedly with {status}.",
    cause: 'Its process crashed, exited or was killed.',
    remedy: 'Check its output, correct the cause and deploy it again.',
  },
  SPDE3033I: {
    message: "Installing the dependencies of '{application}' with {tool}: {packages}.",
    cause: "Neither the artifact's own node_modules nor the repository has them.",
  },
  SPDE3034E: {
    message: "Could not install the dependencies of '{application}'.",
    cause: 'The package manager is missing, is offline, or cannot find or build a package.',
    remedy: "Install them in the app's folder, then deploy it with its node_modules.",
  },
  SPDE3040W: {
    message: "'{resource}' in the pickup folder is incomplete; waiting for the rest.",
    cause: 'It is still being copied, or it is damaged.',
    remedy: 'If no copy is under way, replace the file.',
  },
  SPDE3041W: {
    message: "Cannot watch the pickup folder '{directory}', so it is polled.",
    cause: 'The system has run out of file watches. Changes are still noticed, a little later.',
    remedy: "Close programs that watch many files, or raise the system's limit.",
  },
  SPDE3042W: {
    message: "Cannot read the pickup folder '{directory}'.",
    cause: 'It is missing or not readable. What was deployed from it keeps running.',
    remedy: 'Restore the folder; the server keeps looking for it.',
  },
  SPDE3050E: {
    message: "The journal '{file}' is damaged, so the server starts with no applications.",
    cause: 'Something other than the server changed the file.',
    remedy: "Deploy the applications again. Their files have been kept in '{backup}'.",
  },
  SPDE3051E: {
    message: "The journal '{file}' has format {format}, which is newer than this release.",
    cause: 'A later release of dm Studio has used this home.',
    remedy: 'Use that release, or choose another home with --home.',
  },
  SPDE3052E: {
    message: "Cannot write the journal '{file}'.",
    cause: 'The work folder is full or read-only, so the change was not made.',
    remedy: 'Check permissions and free space, then try again.',
  },
  SPDE3053E: {
    message: "The journal's way to run '{application}', by the runtime '{runtime}', cannot be used.",
    cause: 'A later release deployed the application, or the journal was edited.',
    remedy: 'Deploy the application again, or start the release that deployed it.',
  },
} as const satisfies LogCodeTable<'DE'>;
