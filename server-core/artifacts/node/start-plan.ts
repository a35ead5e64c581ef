/** Sorts the commands of a start into those that build, those that prepare, and those that may be the server. */
import path from 'node:path';
import { z } from 'zod';
import { parseJson } from '../../support/json';
import { readText } from '../../support/text';
import type { Package } from './package-json';
import type { Variables } from './shell-syntax';
import { NPM_START, readCommands, type Command, type ScriptContext } from './start-script';

export interface StartPlan {
  /** The commands that run to their end before the server. */
  readonly steps: readonly Command[];
  /** The first of these that listens is the server. Each is started if the one before has ended well. */
  readonly servers: readonly Command[];
}

const BUILD_SCRIPT = /^(pre|post)?(build|compile|bundle)\b/;
const BUILD_TOOL = /^(tsc|babel|swc|webpack|rollup|esbuild|tsup|tsdown|sass|postcss|tailwindcss|gulp|grunt)$/;
/** A step that changes data must run on the application's own, which a build does not have. */
const CHANGES_DATA = /migrat|seed|db[: ]push/i;
/** Commands that may follow the server in a script, and are never the server. */
const AFTERTHOUGHT = /^(echo|exit|true|pause|sleep|open|xdg-open|start)$/;
const nodemonSchema = z.object({ exec: z.string() });

export async function planStart(
  commandLine: string,
  { folder, manifest }: Package,
  variables: Variables,
  options: Pick<ScriptContext, 'avoidsShell'> = {},
): Promise<StartPlan> {
  const nodemonConfig = await readText(path.join(folder, 'nodemon.json'))
    .then(parseJson)
    .catch(() => manifest.nodemonConfig);
  const nodemonExec = nodemonSchema.safeParse(nodemonConfig).data?.exec;
  const { scripts } = manifest;
  const read = (line: string): Command[] =>
    readCommands(line, { ...options, scripts, variables, nodemonExec });
  if (commandLine === NPM_START && !scripts.start)
    return { steps: scripts.prestart ? read('npm run prestart') : [], servers: [] };
  const commands = read(commandLine);
  const end = commands.findLastIndex(({ program = '' }) => !AFTERTHOUGHT.test(program)) + 1;
  // The last `node` command may be the server, in which case the commands after it are never reached.
  const lastNode = commands.findLastIndex(
    ({ program, scripts: callers }) =>
      program === 'node' && !callers.some((name) => name.startsWith('pre') || BUILD_SCRIPT.test(name)),
  );
  const last = Math.max(end - 1, 0);
  const first = lastNode > commands.slice(0, last).findLastIndex(isBuildStep) ? lastNode : last;
  return { steps: commands.slice(0, first), servers: commands.slice(first, end) };
}

/** The last command that may be the server, read without any variables. */
export async function findServerCommand(commandLine: string, app: Package): Promise<Command | undefined> {
  return (await planStart(commandLine, app, {})).servers.at(-1);
}

/** The steps that belong to the build: all as far as the last that builds, but for those that change data. */
export function buildStepsOf({ steps }: StartPlan): Command[] {
  return steps
    .slice(0, steps.findLastIndex(isBuildStep) + 1)
    .filter(
      ({ text, scripts, missingScript }) => !missingScript && !CHANGES_DATA.test([text, ...scripts].join()),
    );
}

function isBuildStep({ program = '', args, scripts, missingScript }: Command): boolean {
  if (missingScript) return false;
  return (
    scripts.some((name) => BUILD_SCRIPT.test(name)) ||
    BUILD_TOOL.test(path.basename(program)) ||
    (program !== 'node' && (args[0] === 'build' || args[0] === 'generate'))
  );
}
