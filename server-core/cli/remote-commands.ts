/** The commands that act on a running server. A command that can fail in part returns its exit status. */
import { readdir } from 'node:fs/promises';
import path from 'node:path';
import { createInterface } from 'node:readline/promises';
import { locationOf, namesOf, type Deployed } from '../api/application';
import type { Call, ServerMethods } from '../api/contract';
import { valueOf, type Outcome } from '../api/failure';
import { message } from '../api/message';
import { isNameTaken } from '../api/problem-checks';
import { baseUrlOf } from '../api/server-state';
import { controlClient, untilStopped } from '../management/control/control-client';
import { escapeControls } from '../support/text';
import { connect, findServer, type RemoteOptions } from './find-server';
import { onInterrupt } from './interrupt';
import {
  addressOf,
  print,
  printFetched,
  printJson,
  printProblem,
  printRemarks,
  printTable,
  printWarning,
  problemAsJson,
  warningsAsJson,
} from './output';
import { withProgress } from './progress';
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

export interface UndeployOptions extends RemoteOptions {
  readonly yes?: boolean;
  readonly deleteData?: boolean;
}

/** Options that do nothing with --farm. Scripts may pass them, so they get a warning, not an error. */
const IGNORED_WITH_FARM = ['replace', 'unset', 'fresh', 'redeploy', 'health'] as const;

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
  let status = 0;
  for (const batch of batches) {
    if (interrupted?.aborted) return 1;
    const deployed = Promise.all(
      batch.map(
        async (artifact) =>
          [
            artifact,
            await (options.farm
              ? call('deployToFarm', { path: path.resolve(artifact) })
              : call('deploy', {
                  path: path.resolve(artifact),
                  replace,
                  watch,
                  retry,
                  fresh,
                  fetch,
                  wrap,
                  settings,
                })),
          ] as const,
      ),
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
  const listed = await call('listDeployments', {});
  for (const { id, source, problem } of listed.ok ? listed.value : [])
    if (!problem && paths.includes(locationOf(source))) await call('dismissDeployment', { id });
}

function printDeployment(
  artifact: string,
  outcome: Outcome<Deployed>,
  baseUrl: string | undefined,
  { json }: DeployOptions,
): void {
  if (!outcome.ok) {
    printProblem(outcome.problem);
    if (isNameTaken(outcome.problem)) process.stderr.write('To replace it, add --replace.\n');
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

export async function undeploy(
  name: string,
  version: string | undefined,
  options: UndeployOptions,
): Promise<number> {
  const call = await connect(options);
  const { dependants, dataDirectory } = valueOf(await call('getApplication', { name, version }));
  if (dependants.length > 0) {
    printWarning(message('SPDE3077W', { application: name, dependants: namesOf(dependants) }));
    if (!options.yes && process.stdin.isTTY && process.stderr.isTTY && !(await confirm('Undeploy it?')))
      return 1;
  }
  const removed = valueOf(await call('undeploy', { name, version, deleteData: options.deleteData }));
  const kept = dataDirectory && (await hasEntries(dataDirectory)) ? dataDirectory : undefined;
  if (options.json) {
    printJson({ undeployed: true, name: removed.name, version: removed.version, dataDirectory: kept });
  } else {
    print(`Undeployed ${removed.name} ${removed.version}`);
    if (kept) print(`Its data is kept in ${kept}`);
  }
  return 0;
}

/** The server is on this machine, and a look at its folder is quicker than having the folder measured. */
async function hasEntries(folder: string): Promise<boolean> {
  return (await readdir(folder).catch(() => [])).length > 0;
}

async function confirm(question: string): Promise<boolean> {
  const terminal = createInterface({ input: process.stdin, output: process.stderr });
  const closed = new Promise<string>((resolve) => terminal.once('close', () => resolve('')));
  const answer = await Promise.race([terminal.question(`${question} [y/N] `).catch(() => ''), closed]);
  terminal.close();
  return /^y(es)?$/i.test(answer.trim());
}

export async function list(options: RemoteOptions & { all?: boolean }): Promise<void> {
  const call = await connect(options);
  const applications = valueOf(await call('listApplications', { all: options.all }));
  if (options.json) {
    printJson(applications);
  } else if (applications.length === 0) {
    print('Nothing is deployed.');
  } else {
    const baseUrl = baseUrlOf(valueOf(await call('getServer', {})));
    const rows = applications.map((each) => [
      each.name,
      each.version,
      each.type,
      each.state,
      each.origin,
      addressOf(each, baseUrl),
    ]);
    printTable([['NAME', 'VERSION', 'TYPE', 'STATE', 'ORIGIN', 'ADDRESS'], ...rows]);
  }
}

export async function nodes(options: RemoteOptions): Promise<void> {
  const listed = valueOf(await (await connect(options))('listNodes', {}));
  if (options.json) return printJson(listed);
  const rows = listed.map(({ jvmRoute, host, applications, failures }) => [
    jvmRoute,
    host,
    [
      ...applications.map(
        ({ name, version, state }) => `${name} ${version}${state === 'ACTIVE' ? '' : ` (${state})`}`,
      ),
      ...failures.map(({ fileName }) => `${fileName} (not deployed)`),
    ].join(', '),
  ]);
  printTable([['NODE', 'HOST', 'RUNS'], ...rows]);
}

export async function stop(options: RemoteOptions & { immediate?: boolean }): Promise<void> {
  const server = await findServer(options);
  valueOf(await controlClient(server)('shutdown', { immediate: options.immediate }));
  await untilStopped(server);
  if (options.json) printJson({ stopped: true });
  else print('Stopped.');
}
