import { chmod, readFile, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { failure } from '../../api/failure';
import { message, type Evidence } from '../../api/message';
import { inheritedEnvironment } from '../../regions/node/executable';
import type { NodeRegions } from '../../regions/node/node-region';
import { isFile, portablePath } from '../../support/files';
import { findProgram } from '../../support/find-program';
import { toolVariablesReady } from '../../support/login-shell';
import { platform } from '../../support/platform';
import type { BuildContext } from '../kind';
import { BuildLog } from './build-log';
import type { Layout } from './layout';

interface Attempt {
  readonly succeeded: boolean;
  /** False if a wrapper failed before it got to start the tool. */
  readonly hasToolRun: boolean;
  readonly evidence: Evidence;
}

/** Builds the copy of a project by its wrapper or, failing that, by the installed tool. */
export async function runBuild(copy: Layout, context: BuildContext, regions: NodeRegions): Promise<void> {
  const { location, log } = context;
  const { name: tool, command } = copy.tool;
  await toolVariablesReady();
  const wrapper = await prepareWrapper(copy);
  let attempt = wrapper ? await run(wrapper, copy, context, regions) : undefined;
  if (!attempt?.succeeded && !attempt?.hasToolRun) {
    const installed = await findProgram(command);
    if (!installed) throw failure('SPDE3151E', { location, tool, command }, attempt?.evidence);
    if (attempt) log.report(message('SPDE3155W', { location, tool }, attempt.evidence));
    attempt = await run(installed, copy, context, regions);
  }
  if (!attempt.succeeded) throw failure('SPDE3150E', { location, tool }, attempt.evidence);
}

/** A wrapper that has been through a zip, or through Windows, may have lost its mode or gained carriage returns. */
async function prepareWrapper({ top, tool }: Layout): Promise<string | undefined> {
  const wrapper = path.join(top, platform.hasBatchScripts ? tool.wrapper.windows : tool.wrapper.posix);
  if (!(await isFile(wrapper))) return undefined;
  if (platform.hasBatchScripts) return wrapper;
  await writeFile(wrapper, (await readFile(wrapper, 'latin1')).replaceAll('\r\n', '\n'), 'latin1');
  await chmod(wrapper, 0o755);
  return wrapper;
}

async function run(
  command: string,
  { tool, root, top, module }: Layout,
  { settings, signal, onOutput }: BuildContext,
  regions: NodeRegions,
): Promise<Attempt> {
  const output = new BuildLog(root);
  let hasToolRun = false;
  const args = tool.argumentsFor(portablePath(top, module));
  onOutput(`$ ${path.basename(command)} ${args.join(' ')}`);
  const { succeeded } = await regions.runTool([command, ...args], {
    cwd: top,
    env: { ...inheritedEnvironment(), ...settings.env },
    signal,
    onOutput: (line) => {
      hasToolRun ||= tool.ownOutput.test(line);
      onOutput(output.read(line));
    },
  });
  return { succeeded, hasToolRun, evidence: output.evidence };
}
