/** The commands that act on a running server. Each returns its exit status. */
import { realpath } from 'node:fs/promises';
import path from 'node:path';
import type { ApplicationInfo } from '../api/application';
import { failure, valueOf, type Outcome } from '../api/failure';
import { baseUrlOf } from '../api/server-state';
import { resolveHome } from '../kernel/home';
import { configDirectoryOf } from '../kernel/settings';
import { findRunningServers, type Claim } from '../management/control/claims';
import { controlClient, untilStopped } from '../management/control/control-client';
import { ifPresent } from '../support/files';
import { addressOf, print, printJson, printProblem, printTable, problemAsJson } from './output';

export interface RemoteOptions {
  readonly home?: string;
  readonly configDir?: string;
  readonly port?: number;
  readonly json?: boolean;
}

export async function deploy(
  artifacts: readonly string[],
  options: RemoteOptions & { replace?: boolean },
): Promise<number> {
  const call = controlClient(await findServer(options));
  const baseUrl = baseUrlOf(valueOf(await call('getServer', {})));
  const batches = artifacts.length > 1 ? await (await import('./batches')).inBatches(artifacts) : [artifacts];
  let status = 0;
  for (const batch of batches) {
    const outcomes = await Promise.all(
      batch.map(
        async (artifact) =>
          [
            artifact,
            await call('deploy', { path: path.resolve(artifact), replace: options.replace }),
          ] as const,
      ),
    );
    for (const [artifact, outcome] of outcomes) {
      printDeployment(artifact, outcome, baseUrl, options);
      if (!outcome.ok) status = 1;
    }
  }
  return status;
}

function printDeployment(
  artifact: string,
  outcome: Outcome<ApplicationInfo>,
  baseUrl: string | undefined,
  { json }: RemoteOptions,
): void {
  if (!outcome.ok) {
    printProblem(outcome.problem);
    if (outcome.problem.code === 'SPDE0021E') process.stderr.write('To replace it, add --replace.\n');
    if (json) printJson({ artifact, deployed: false, problem: problemAsJson(outcome.problem) });
    return;
  }
  const { name, version, type, modules } = outcome.value;
  for (const { problem } of modules) if (problem) printProblem(problem);
  const address = addressOf(outcome.value, baseUrl);
  if (json) printJson({ artifact, deployed: true, application: outcome.value });
  else if (type === 'library') print(`Added ${name} ${version} to the repository`);
  else print(`Deployed ${name} ${version}${address ? ` at ${address}` : ''}`);
}

export async function undeploy(
  name: string,
  version: string | undefined,
  options: RemoteOptions,
): Promise<number> {
  const removed = valueOf(await controlClient(await findServer(options))('undeploy', { name, version }));
  if (options.json) printJson({ undeployed: true, name: removed.name, version: removed.version });
  else print(`Undeployed ${removed.name} ${removed.version}`);
  return 0;
}

export async function list(options: RemoteOptions): Promise<number> {
  const call = controlClient(await findServer(options));
  const applications = valueOf(await call('listApplications', {}));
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
  return 0;
}

export async function stop(options: RemoteOptions & { immediate?: boolean }): Promise<number> {
  const server = await findServer(options);
  valueOf(await controlClient(server)('shutdown', { immediate: options.immediate }));
  await untilStopped(server);
  print('Stopped.');
  return 0;
}

async function findServer({ configDir, port, ...options }: RemoteOptions): Promise<Claim> {
  const written = resolveHome(options.home);
  const home = (await ifPresent(realpath(written))) ?? written;
  const hasConfig = (claim: Claim): boolean => claim.configDirectory === configDirectoryOf(home, configDir);
  const matches = (await findRunningServers(home)).filter(
    (claim) =>
      (configDir === undefined || hasConfig(claim)) && (port === undefined || claim.jmxPort === port),
  );
  const chosen = matches.length === 1 ? matches[0] : matches.find(hasConfig);
  if (chosen) return chosen;
  if (matches.length > 1) throw failure('SPCN3003E', { home });
  throw failure(
    'SPCN3000E',
    { home },
    { reason: port === undefined ? undefined : `None was started with -jmxport ${port}.` },
  );
}
