/** The differences between Maven and Gradle. */

export interface BuildTool {
  readonly name: 'Maven' | 'Gradle';
  /** Any of these files marks a project. */
  readonly buildFiles: readonly string[];
  readonly command: string;
  readonly wrapper: { readonly posix: string; readonly windows: string };
  /** The folders that the tool writes in a module. The first has its products. */
  readonly outputFolders: readonly [string, ...string[]];
  /** Where the archives are, from the first output folder. */
  readonly archiveFolder: string;
  /** Matches output that shows that the tool itself ran, and not only its wrapper. */
  readonly ownOutput: RegExp;
  /** Matches a build file that may fill in placeholders in a WAR's pages, or take the pages from another folder. */
  readonly pageFilter: RegExp;
  /** `module` is a path from the folder in which the tool runs, and is empty for that folder. */
  argumentsFor(module: string): string[];
}

/** The copy that is built has no .git, without which the plugins for commit ids, build numbers and licence headers fail. */
const WITHOUT_GIT = [
  '-Dmaven.gitcommitid.skip=true',
  '-Dmaven.buildNumber.revisionOnScmFailure=unknown',
  '-Dlicense.skip=true',
];

export const maven: BuildTool = {
  name: 'Maven',
  buildFiles: ['pom.xml'],
  command: 'mvn',
  wrapper: { posix: 'mvnw', windows: 'mvnw.cmd' },
  outputFolders: ['target'],
  archiveFolder: '.',
  ownOutput: /^\[(INFO] Scanning for projects|ERROR])/,
  pageFilter: /<(webResources|warSourceDirectory)\b/,
  argumentsFor: (module) => [
    '--batch-mode',
    '-DskipTests',
    ...WITHOUT_GIT,
    ...(module ? ['--projects', module, '--also-make'] : []),
    'package',
  ],
};

export const gradle: BuildTool = {
  name: 'Gradle',
  buildFiles: ['build.gradle', 'build.gradle.kts', 'settings.gradle', 'settings.gradle.kts'],
  command: 'gradle',
  wrapper: { posix: 'gradlew', windows: 'gradlew.bat' },
  outputFolders: ['build', '.gradle', '.kotlin'],
  archiveFolder: 'libs',
  ownOutput: /^(> Task |> Configure |FAILURE: |BUILD )/,
  pageFilter: /\b(expand|filter|webAppDir\w*)\b/,
  // A daemon would outlive the server.
  argumentsFor: (module) => [
    '--no-daemon',
    '--console=plain',
    ...(module ? ['--project-dir', module] : []),
    'assemble',
  ],
};

/** A project that has files for both is built by the first. */
export const buildTools = [maven, gradle];
