import path from 'node:path';
import type { Deployed } from '../api/application';
import type { Call, ServerMethods } from '../api/contract';
import { valueOf, type Outcome } from '../api/failure';
import { message } from '../api/message';
import { baseUrlOf } from '../api/server-state';
import { escapeControls } from '../support/text';
import { connect, type RemoteOptions } from './find-server';
import { onInterrupt } from './interrupt';
import {
  addressOf,
  print,
  printFetched,
  printJson,
  printProblem,
  printRemarks,
  printWarning,
  problemAsJson,
  warningsAsJson,
} from './output';
import { listUnderWay, withProgress } from './progress';
import { settingsChangeOf, type SettingsOptions } from './settings-options';

export interface DeployOptions extends RemoteOptions, SettingsOptions {
  readonly replace?: boolean;
  readonly watch?: boolean;
  readonly retry?: boolean;
  readonly farm?: boolean;
  readonly fresh?: boolean;
  readonly fetch?: boolean;
  readonly wrap?: boolean;
}

/** Options that do nothing with --farm. Scripts may pass them, so they get a warning, not an error. */
const IGNORED_WITH_FARM = ['replace', 'unset', 'fresh', 'redeploy', 'health'] as const;

/** Returns the exit status. An artifact that fails does not hold up the rest. */
export async function deploy(artifacts: readonly string[], options: DeployOptions): Promise<number> {
  const { replace, watch, retry, fresh, fetch, wrap } = options;
  const settings = settingsChangeOf(options);
  const call = await connect(options);
  for (const name of options.farm ? IGNORED_WITH_FARM : [])
    if (options[name] !== undefined)
      printWarning(message('SPKB3001W', { option: options[name] ? `--${name}` : `--no-${name}` }));
  const baseUrl = baseUrlOf(valueOf(await call('getServer', {})));
  const batches = artifacts.length > 1 ? await (await import('./batches')).inBatches(artifacts) : [artifacts];
  const interrupted = fetch ? onInterrupt(() => cancelDeployments(artifacts, call)) : undefined;
  const send = (file: string): Promise<Outcome<Deployed>> =>
    options.farm
      ? call('deployToFarm', { path: file })
      : call('deploy', { path: file, replace, watch, retry, fresh, fetch, wrap, settings });
  let status = 0;
  for (const batch of batches) {
    if (interrupted?.aborted) return 1;
    const deployed = Promise.all(
      batch.map(async (artifact) => [artifact, await send(path.resolve(artifact))] as const),
    );
    const paths = batch.map((artifact) => path.resolve(artifact));
    for (const [artifact, outcome] of await withProgress(call, paths, deployed)) {
      printDeployment(artifact, outcome, baseUrl, options);
      if (!outcome.ok) status = 1;
    }
  }
  return status;
}

async function cancelDeployments(artifacts: readonly string[], call: Call<ServerMethods>): Promise<void> {
  const paths = artifacts.map((artifact) => path.resolve(artifact));
  for (const { id } of await listUnderWay(call, paths)) await call('dismissDeployment', { id });
}

function printDeployment(
  artifact: string,
  outcome: Outcome<Deployed>,
  baseUrl: string | undefined,
  { json }: DeployOptions,
): void {
  if (!outcome.ok) {
    printProblem(outcome.problem);
    for (const choice of outcome.problem.choices ?? [])
      process.stderr.write(`${escapeControls(`    ${choice.path}`)}\n`);
    const warnings = warningsAsJson(outcome.problem);
    if (json) printJson({ artifact, deployed: false, problem: problemAsJson(outcome.problem), warnings });
    return;
  }
  const { name, version, type, modules, isWatched, fetched = [] } = outcome.value;
  for (const { problem } of modules) if (problem) printProblem(problem);
  if (!json) printRemarks(outcome.value);
  if (!json) fetched.forEach(printFetched);
  const address = addressOf(outcome.value, baseUrl);
  if (json)
    printJson({
      artifact,
      deployed: true,
      application: outcome.value,
      warnings: warningsAsJson(outcome.value),
    });
  else if (type === 'library') print(`Added ${name} ${version} to the repository`);
  else
    print(
      `Deployed ${name} ${version}${address ? ` at ${address}` : ''}${isWatched ? '; each save redeploys it' : ''}`,
    );
}
