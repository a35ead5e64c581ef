import os from 'node:os';
import { version } from '../../../package.json';
import type { Handlers } from '../../api/contract';
import { formatTimestamp } from '../../api/log';
import type { ownMethods } from '../../api/methods/server';
import { clusterOf, type HandlerDependencies } from '../../kernel/api-handlers/handler-dependencies';
import { configFileNames } from '../config-editor';

export function ownHandlers(dependencies: HandlerDependencies): Handlers<typeof ownMethods> {
  const { container, configFiles, shell, settings } = dependencies;
  const { node, electron } = process.versions;
  return {
    getServer: dependencies.getServer,
    getServerFacts: () => ({
      properties: [
        ['dm Studio', version],
        ['Runs on', `Node ${node}${electron ? ` in Electron ${electron}` : ''}`],
        ['System', `${os.type()} ${os.release()} ${os.arch()}, ${os.availableParallelism()} cores`],
        ['Process', `${process.pid}, since ${formatTimestamp(performance.timeOrigin).slice(0, 16)}`],
      ],
      folders: settings.directories,
      configFiles: configFileNames,
    }),
    reopenConnector: ({ index, port }) => container.reopen(index, port),
    listNodes: () => clusterOf(dependencies).listNodes(),
    shutdown: ({ immediate = false }) => dependencies.shutdown(immediate),
    runConsole: async ({ line }) => (await shell.run(line)) ?? [],
    readConfigFile: ({ name }) => configFiles.read(name),
    checkConfigFile: ({ name, text }) => configFiles.check(name, text),
    saveConfigFile: ({ name, text, basedOn }) => configFiles.save(name, text, basedOn),
  };
}
