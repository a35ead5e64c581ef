/** The commands that list a running server's applications and nodes, undeploy from it, and stop it. */
import { readdir } from 'node:fs/promises';
import { createInterface } from 'node:readline/promises';
import { namesOf } from '../api/application';
import { valueOf } from '../api/failure';
import { message } from '../api/message';
import { baseUrlOf } from '../api/server-state';
import { controlClient, untilStopped } from '../management/control/control-client';
import { connect, findServer, type RemoteOptions } from './find-server';
import { addressOf, print, printJson, printTable, printWarning } from './output';

export interface UndeployOptions extends RemoteOptions {
  readonly yes?: boolean;
  readonly deleteData?: boolean;
}

/** Returns the exit status, which is 1 if the user declines. */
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
