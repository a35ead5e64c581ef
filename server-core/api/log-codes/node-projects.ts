import type { LogCodeTable } from './definition';

/** Installing, building and starting Node projects, and serving front ends. */
export const nodeProjectCodes = {
  SPDE3170E: {
    message: "The build of '{application}' failed.",
    cause: 'A source file has an error, or the build lacks a tool or a variable.',
    remedy: "Correct what the output names. To use a build of your own, deploy with '--no-build'.",
  },
  SPDE3171W: {
    message: "'{application}' could not be built, and runs on the files that came with it, which may be old.",
    cause: 'Its build failed, or the tools for it could not be installed.',
    remedy: "Correct what the output names. If it needs no build, deploy it with '--no-build'.",
  },
  SPDE3172W: {
    message: "'{application}' runs on output that is older than its sources.",
    cause: "It was deployed with '--no-build'.",
    remedy: "Build it yourself, or deploy it with '--build'.",
  },
  SPDE3173E: {
    message: "'{application}' is a front end, and has no built page to serve.",
    cause: "A browser can't run its sources, and none of its output folders has an index.html.",
    remedy: "Deploy the folder that its build writes, or say how it starts with '--start'.",
  },
  SPDE3174I: {
    message: "'{application}' is not built again, since its output is newer than its sources.",
    cause: 'Output that is up to date is used as it is.',
  },
  SPDE3175W: {
    message: "'{application}' was started without '{step}'.",
    cause: 'That part of its start could not be run here, and the rest could.',
    remedy: "If it is needed, add what it lacks to the project, or give another command with '--start'.",
  },
  SPDE3176E: {
    message: "'{application}' was not started, since '{step}' ended with {status}.",
    cause: 'Its start runs that step before the server.',
    remedy: "Correct what the output names, or leave the step out by giving a command with '--start'.",
  },
  SPDE3177W: {
    message: "{tool} did not run the install scripts of these packages of '{application}': {packages}.",
    cause:
      'It runs only the scripts that a project has approved. A package with native code may need its script.',
    remedy: "If you trust them, approve them in the project, or deploy with '--allow-scripts'.",
  },
  SPDE3178W: {
    message: "'{application}' asks for Node {wanted} in {file}, and runs on Node {version}.",
    cause: 'No installed Node matches.',
    remedy: 'Install that version with nvm, fnm, Volta, asdf, mise or n, and deploy again.',
  },
  SPDE3179W: {
    message:
      "'{application}' uses {tool}, but was installed with npm, so its packages may have other versions.",
    cause: 'That package manager is not on the PATH, and could not be fetched.',
    remedy: 'Install {tool}, or deploy the folder with its node_modules.',
  },
  SPDE3180W: {
    message: "The development tools of '{application}' could not be installed, and it goes without them.",
    cause: "One of its 'devDependencies' is not to be had, or an install script failed.",
    remedy: 'If it needs them, correct what the output names.',
  },
  SPDE3181E: {
    message: "'{location}' is a workspace with several members that can run: {members}.",
    cause: 'Each is an application of its own.',
    remedy: 'Deploy the folder of the one that you want. It gets the members that it depends on.',
  },
  SPDE3182W: {
    message: "The page of '{application}' may stay blank.",
    cause: 'Its index.html needs a script that is missing, or that a browser cannot run.',
    remedy: "Deploy the project's folder, which is then built, or the whole of its build's output.",
  },
  SPDE3183I: {
    message: "'{location}' is deployed as '{application}', since another project's '{name}' has that name.",
    cause: 'Many projects give their output folder the same name.',
  },
  SPDE3184W: {
    message:
      "'{application}' is served from its build, and its development server '{command}' is not started.",
    cause: "That server's own features, such as a proxy to an API, are not part of a build.",
    remedy: "If it needs them, deploy it with '--start'.",
  },
  SPDE3185I: {
    message: "'{application}' starts with '{command}'.",
    cause: 'It has no start script, or one that is meant for development.',
  },
  SPDE3186W: {
    message: "'{application}' uses Express 5's sendFile, which answers 404 for files below '{folder}'.",
    cause:
      "Express takes any path with a folder whose name starts with a dot for hidden, and the server's home has one.",
    remedy: "Move the home to a path with no such folder, or give sendFile its 'root' option.",
  },
  SPDE3187W: {
    message: "The start command of '{application}' has no effect.",
    cause: 'Only a Node app has one, and a front end that was deployed without one is served as files.',
    remedy: "Remove it with 'configure --no-start', or deploy the project's folder again.",
  },
} as const satisfies LogCodeTable<'DE'>;
