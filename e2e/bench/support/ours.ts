import type { SpawnOptions } from 'node:child_process';
import { valueOf } from '../../../server-core/api/failure';
import { connect } from '../../../server-core/cli/find-server';
import { connectorConfig, makeHome } from '../../support/home';
import { cliScript, portOnceOpen, startProgram } from '../../support/programs';
import type { Bench } from './results';

/** Node spends longer on reading extra certificates than on starting, and most machines have none. */
export const plainEnvironment = () => ({ ...process.env, NODE_EXTRA_CA_CERTS: undefined });

export function startForBench({ resources }: Bench, command: string, args: string[], options?: SpawnOptions) {
  const program = startProgram(command, args, { env: plainEnvironment(), ...options });
  resources.add(() => program.stop());
  return program;
}

/** With every port that a new home opens, but on free ones. */
export const makeFullHome = (parent: string) =>
  makeHome(
    parent,
    connectorConfig({ port: 0 }, { port: 0, scheme: 'https' }, { port: 0, protocol: 'AJP/1.3' }),
  );

/** Returns at SPPM0002I. `deploy` makes the call that a drop on the window does. */
export async function startOurs(bench: Bench, home = makeFullHome(bench.folder)) {
  const server = startForBench(bench, process.execPath, [cliScript, 'start', '--home', home]);
  const port = await portOnceOpen(server);
  let connection: ReturnType<typeof connect> | undefined;
  const api = () => (connection ??= connect({ home }));
  return {
    ...server,
    home,
    port,
    deploy: async (path: string, options?: { watch: boolean }) =>
      valueOf(await (await api())('deploy', { path, ...options })),
    undeploy: async (name: string) => valueOf(await (await api())('undeploy', { name })),
    list: async () => valueOf(await (await api())('listApplications', {})),
  };
}
