import { existsSync, readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, onTestFinished } from 'vitest';
import type { Call, ParamsOf, ServerMethods } from '../../server-core/api/contract';
import { valueOf } from '../../server-core/api/failure';
import type { LogEntry } from '../../server-core/api/log';
import { explain } from '../../server-core/api/message';
import type { ServerState } from '../../server-core/api/server-state';
import { Server } from '../../server-core/kernel/server';
import type { StartOptions } from '../../server-core/kernel/settings';
import { Log } from '../../server-core/serviceability/log';
import { installationAt } from '../../server-core/support/installation';
import { projectRoot, writeFiles, zipOf, type Files } from './files';
import { makeHome } from './home';
import { ask, type Ask } from './http';
import { scratch } from './scratch';

export type TestServer = Awaited<ReturnType<typeof startServerIn>>;

export function startServer(homeFiles?: Files) {
  return startServerIn(makeHome(scratch(), homeFiles));
}

const foldersIn = (parent: string) =>
  existsSync(parent) ? readdirSync(parent).map((name) => path.join(parent, name)) : [];

const textOf = (file: string) => (existsSync(file) ? readFileSync(file, 'utf8') : '');

/** A whole server in the test's process, with real ports and regions. A bug in its log fails the test. */
export async function startServerIn(home: string, options: Partial<StartOptions> = {}) {
  const log = new Log();
  const entries: LogEntry[] = [];
  log.on('entry', (entry) => entries.push(entry));
  const server = await Server.start({ home, ...options }, installationAt(projectRoot), log);
  const logged = (code: string) => entries.filter((entry) => entry.code === code);
  onTestFinished(async () => {
    await server.stop(true);
    expect(logged('SPKE3000E')).toEqual([]);
  });
  await server.open();

  const api = server.api('cli');
  const call = api.call as Call<ServerMethods>;
  /** Gives the result, and throws if the call fails. */
  const act = async <Name extends keyof ServerMethods>(method: Name, params: ParamsOf<ServerMethods[Name]>) =>
    valueOf(await call(method, params));
  const port = (connector = 0) => server.info.connectors[connector]!.port;
  return {
    server,
    home,
    api,
    call,
    act,
    entries,
    logged,
    port,
    pickup: (name = '') => path.join(server.info.pickupDirectory, name),
    ask: (target: string, options?: Ask) => ask(port(), target, options),
    text: async (target: string) => (await ask(port(), target)).text,
    deploy: async (artifact: string, replace?: boolean) =>
      valueOf(await call('deploy', { path: artifact, replace })),
    undeploy: async (name: string, version?: string) => valueOf(await call('undeploy', { name, version })),
    list: () => act('listApplications', {}),
    info: (name: string) => act('getApplication', { name }),
    dumps: () => foldersIn(path.join(home, 'serviceability/dump')),
    /** The global trace, or an application's. */
    trace: (folder = '') => textOf(path.join(home, 'serviceability/trace', folder, 'trace.log')),
    accessLog: (name = 'access.log') => textOf(path.join(home, 'serviceability/logs/access', name)),
    revisions: () => readdirSync(path.join(home, 'work/deployer/revisions')),
    installations: () => readdirSync(path.join(home, 'work/deployer/bundles')),
    /** Puts a file in the repository; `Files` are zipped. */
    addToRepository: async (name: string, content: Files | string | Buffer) =>
      writeFiles(path.join(home, 'repository', name.endsWith('.libd') ? 'libraries/usr' : 'bundles/usr'), {
        [name]: typeof content === 'string' || Buffer.isBuffer(content) ? content : await zipOf(content),
      }),
    output: () => entries.filter((entry) => !entry.code).map((entry) => entry.text),

    /** Deploys something that must fail, and gives the problem with its words. */
    async refuse(artifact: string) {
      const outcome = await call('deploy', { path: artifact });
      if (outcome.ok) throw new Error(`${artifact} was deployed`);
      return { ...outcome.problem, text: explain(outcome.problem).message };
    },

    state() {
      let state: Partial<ServerState> = {};
      api.follow((update) => (state = update.state))();
      return state as ServerState;
    },
  };
}
