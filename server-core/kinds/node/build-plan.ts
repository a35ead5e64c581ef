/** Decides which of a project's packages are to be built, and with which commands. */
import { existsSync } from 'node:fs';
import { stat } from 'node:fs/promises';
import path from 'node:path';
import { frameworkOf } from '../../artifacts/node/frameworks';
import type { Package } from '../../artifacts/node/package-json';
import { readCommands, type Command } from '../../artifacts/node/start-script';
import type { PrepareContext } from '../kind';
import { builtAtMs, changedAtMs, findOutputs } from './outputs';
import type { NodeProject } from './project';

export interface PackageBuild extends Package {
  /** The package manager runs the `build` script first, with its `pre` and `post` scripts. */
  readonly runsScript: boolean;
  readonly commands: readonly Pick<Command, 'text' | 'env' | 'mayFail'>[];
  /** The output folders that came with the package. */
  readonly outputs: readonly string[];
  readonly state: 'current' | 'stale' | 'unknown';
}

/** Programs that make an image or an installer, or publish something. The app runs without any of that. */
const NOT_FOR_RUNNING =
  /^(docker(-compose)?|podman|pkg|nexe|electron-(builder|packager|forge)|gh-pages|vsce)$/;
/** Some hosts insist on a `build` script, so projects have one that does nothing. */
const PLACEHOLDER = /^(echo|exit|true)\b[^>|]*$/;
/** Bundlers write these variables into their output. */
const BUILT_IN_VARIABLE = /^(VITE|NEXT_PUBLIC|REACT_APP|VUE_APP|PUBLIC|GATSBY)_/;

/** The packages that have a build, in its order. `startSteps` are the steps of the app's start that build it. */
export async function planBuilds(
  { artifact, app, siblings }: NodeProject,
  startSteps: readonly Command[],
  context: PrepareContext,
): Promise<PackageBuild[]> {
  const builds: PackageBuild[] = [];
  const packages = [...siblings, app].map((each) => ({
    ...each,
    ...commandsOf(each, each === app ? startSteps : [], each === app),
  }));
  if (!packages.some(hasBuild)) return builds;
  const { original, revision, settings } = context;
  const originalTop = original && (await stat(original)).isDirectory() ? original : undefined;
  // A package's output may hold the code of those before it, so their changes count as its own.
  let changedAt = 0;
  for (const each of packages) {
    const outputs = await findOutputs(each);
    let state: PackageBuild['state'];
    if (originalTop) {
      // A work copy's files all have the time at which they were copied.
      const folder = path.join(originalTop, path.relative(revision.content, each.folder));
      changedAt = Math.max(changedAt, await changedAtMs(folder, outputs));
      if (outputs.length === 0) state = 'unknown';
      else state = (await builtAtMs(folder, outputs)) >= changedAt ? 'current' : 'stale';
    } else {
      const hasSources = ['src', 'tsconfig.json'].some((name) => existsSync(path.join(each.folder, name)));
      state = artifact.isPublished || (outputs.length > 0 && !hasSources) ? 'current' : 'unknown';
    }
    if (state === 'current' && Object.keys(settings.env).some((name) => BUILT_IN_VARIABLE.test(name)))
      state = 'unknown';
    if (hasBuild(each)) builds.push({ ...each, outputs, state });
  }
  return builds;
}

function hasBuild({ runsScript, commands }: Pick<PackageBuild, 'runsScript' | 'commands'>): boolean {
  return runsScript || commands.length > 0;
}

function commandsOf(
  { folder, manifest }: Package,
  steps: readonly Command[],
  isApp: boolean,
): Pick<PackageBuild, 'runsScript' | 'commands'> {
  const { scripts } = manifest;
  if (steps.some((step) => step.scripts.includes('build'))) return { runsScript: false, commands: steps };
  if (scripts.build) {
    const commands = readCommands('npm run build', { scripts, variables: {}, avoidsShell: true });
    const isForRunning =
      !commands.every(({ text }) => PLACEHOLDER.test(text)) &&
      !commands.some(({ program = '' }) => NOT_FOR_RUNNING.test(program));
    return { runsScript: isForRunning, commands: steps };
  }
  const framework = isApp ? frameworkOf(manifest) : undefined;
  const isVite =
    framework?.dependency === 'vite' && !scripts.start && existsSync(path.join(folder, 'index.html'));
  const text = isVite ? 'vite build' : framework?.build;
  return { runsScript: false, commands: steps.length === 0 && text ? [{ text, env: {} }] : steps };
}
