import type { LogCodeTable } from './definition';

/** Installing, building and starting Node projects, and serving front ends. */
export const nodeProjectCodes = {
  SPDE3170E: {
    message: "The build of '{application}' failed.",
    cause: 'A source file has an error, or the build lacks a tool or a variable.',
    remedy:
      "Correct the first error in the build's output, and give any variable that it lacks with '--env NAME=VALUE'. To use a build of your own, deploy with '--no-build'.",
  },
  SPDE3171W: {
    message: "'{application}' could not be built, and runs on the files that came with it, which may be old.",
    cause: "The application's build failed, or the tools for it could not be installed.",
    remedy:
      "Correct the first error in the build's output, and deploy again. If the application needs no build, deploy it with '--no-build'.",
  },
  SPDE3172W: {
    message: "'{application}' runs on output that is older than its sources.",
    cause: "The application was deployed with '--no-build', which holds until '--build' is given.",
    remedy: "Deploy with '--build', or run the build script yourself and deploy again.",
  },
  SPDE3173E: {
    message: "'{application}' is a front end, and has no built page to serve.",
    cause: "A browser can't run the project's sources, and none of its output folders has an index.html.",
    remedy:
      "Build the project and deploy the folder that has the built index.html, or give the command that serves it with '--start'.",
  },
  SPDE3174I: {
    message: "'{application}' is not built again, since its output is newer than its sources.",
    cause: 'Output that is up to date is used as it is.',
  },
  SPDE3175W: {
    message: "'{application}' was started without '{step}'.",
    cause: "That part of the application's start could not be run here, and the rest could.",
    remedy:
      "If the step is needed, add the tool or script that it lacks to the project, or give another command with '--start'. A second process must be deployed as an application of its own.",
  },
  SPDE3176E: {
    message: "'{application}' was not started, since '{step}' ended with {status}.",
    cause: "The application's start runs that step before its server.",
    remedy:
      "Correct the error in that step's output, or skip the step by giving the server's own command with '--start'.",
  },
  SPDE3177W: {
    message: "{tool} did not run the install scripts of these packages of '{application}': {packages}.",
    cause:
      'The package manager runs only the scripts that a project has approved. A package with native code may need its script.',
    remedy: "If you trust those packages, approve them in the project, or deploy with '--allow-scripts'.",
  },
  SPDE3178W: {
    message: "'{application}' asks for Node {wanted} in {file}, and runs on Node {version}.",
    cause: 'No installed Node matches.',
    remedy: 'Install that version with nvm, fnm, Volta, asdf, mise or n, or change {file}, and deploy again.',
  },
  SPDE3179W: {
    message:
      "'{application}' uses {tool}, but was installed with npm, so its packages may have other versions.",
    cause: 'That package manager is not on the PATH, and could not be fetched.',
    remedy:
      "Install {tool} on the server's PATH, or run its install yourself and deploy the folder with its node_modules.",
  },
  SPDE3180W: {
    message: "The development tools of '{application}' could not be installed, and it goes without them.",
    cause: "One of the application's 'devDependencies' cannot be downloaded, or an install script failed.",
    remedy:
      "If the application needs those tools, correct the entry of 'devDependencies' in package.json that the output names, and deploy again.",
  },
  SPDE3181E: {
    message: "'{location}' is a workspace with several members that can run: {members}.",
    cause: 'Each of those members is an application of its own.',
    remedy: 'Deploy the folder of the member that you want. It gets the members that it depends on.',
  },
  SPDE3182W: {
    message: "The page of '{application}' may stay blank.",
    cause: "The site's index.html needs a script that is missing, or that a browser cannot run.",
    remedy: "Deploy the project's folder, which is then built, or the whole of its build's output.",
  },
  SPDE3183I: {
    message: "'{location}' is deployed as '{application}', since another project's '{name}' has that name.",
    cause: 'Many projects give their output folder the same name.',
  },
  SPDE3184W: {
    message:
      "'{application}' is served from its build, and its development server '{command}' is not started.",
    cause: "A development server's own features, such as a proxy to an API, are not part of a build.",
    remedy:
      "If you need the development server, as for its proxy to an API, deploy with '--start' and that command.",
  },
  SPDE3185I: {
    message: "'{application}' starts with '{command}'.",
    cause: 'The application has no start script, or one that is meant for development.',
  },
  SPDE3186W: {
    message: "'{application}' uses Express 5's sendFile, which answers 404 for files below '{folder}'.",
    cause:
      "Express takes any path with a folder whose name starts with a dot for hidden, and the server's home has one.",
    remedy:
      "Give sendFile its 'root' option. Or stop the server, move the home to a path where no folder starts with a dot, and name that with '--home'.",
  },
  SPDE3187W: {
    message: "The start command of '{application}' has no effect.",
    cause:
      'Only a Node app has a start command, and a front end that was deployed without one is served as files.',
    remedy:
      "Remove the command with 'dm-studio configure {application} --no-start'. For a front end that should run it, deploy the project's folder again.",
  },
} as const satisfies LogCodeTable<'DE'>;
