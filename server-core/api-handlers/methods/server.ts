import os from 'node:os';
import { version } from '../../../package.json';
import type { Handlers } from '../../api/contract';
import { formatTimestamp } from '../../api/log';
import type { ownMethods } from '../../api/methods/server';
import type { ServerFacts, ServerInfo } from '../../api/server-state';
import { configFileNames } from '../../config/file-names';
import type { Container } from '../../container/container';
import type { ClusterNode } from '../../farm/cluster-node';
import type { Shell } from '../../management/console/session';
import type { ConfigEditor } from '../config-editor';
import { requireCluster } from './require-cluster';

interface ServerHandlerDependencies {
  readonly getServer: () => ServerInfo;
  readonly runState: { requestStop(immediate: boolean): void };
  readonly directories: ServerFacts['folders'];
  readonly container: Pick<Container, 'reopen'>;
  /** Absent outside a cluster. */
  readonly clusterNode?: Pick<ClusterNode, 'listNodes'>;
  readonly shell: Pick<Shell, 'run'>;
  readonly configEditor: Pick<ConfigEditor, 'read' | 'check' | 'save'>;
}

export function serverHandlers({
  getServer,
  runState,
  directories,
  container,
  clusterNode,
  shell,
  configEditor,
}: ServerHandlerDependencies): Handlers<typeof ownMethods> {
  const { node, electron } = process.versions;
  return {
    getServer,
    getServerFacts: () => ({
      properties: [
        ['dm Studio', version],
        ['Runs on', `Node ${node}${electron ? ` in Electron ${electron}` : ''}`],
        ['System', `${os.type()} ${os.release()} ${os.arch()}, ${os.availableParallelism()} cores`],
        ['Process', `${process.pid}, since ${formatTimestamp(performance.timeOrigin).slice(0, 16)}`],
      ],
      folders: directories,
      configFiles: configFileNames,
    }),
    reopenConnector: ({ index, port }) => container.reopen(index, port),
    listNodes: () => requireCluster(clusterNode).listNodes(),
    shutdown: ({ immediate = false }) => runState.requestStop(immediate),
    runConsole: async ({ line }) => (await shell.run(line)) ?? [],
    readConfigFile: ({ name }) => configEditor.read(name),
    checkConfigFile: ({ name, text }) => configEditor.check(name, text),
    saveConfigFile: ({ name, text, basedOn }) => configEditor.save(name, text, basedOn),
  };
}
