import { version } from '../../../package.json';
import type { Act, ServerMethods } from '../../api/contract';
import { Failure, problemOf } from '../../api/failure';
import type { Logger } from '../../serviceability/log';
import { BundleTable, UsageError } from './bundle-table';
import { linesOfProblem, type Command } from './command';
import { lifecycleCommands } from './lifecycle-commands';
import { queryCommands } from './query-commands';
import type { Shell } from './session';

const EXIT_COMMANDS = ['exit', 'quit', 'disconnect'];
/** Equinox's aliases. Its `exit` is not copied: that ends the process, which nobody expects of telnet. */
const aliases = new Map(
  Object.entries({
    status: 'ss',
    s: 'ss',
    lb: 'ss',
    bundles: 'ss',
    b: 'bundle',
    h: 'headers',
    p: 'packages',
    se: 'services',
    i: 'install',
    sta: 'start',
    sto: 'stop',
    up: 'update',
    refresh: 'update',
    un: 'uninstall',
    close: 'shutdown',
    '?': 'help',
  }),
);

const commands = new Map<string, Command>(
  Object.entries({
    ...queryCommands,
    ...lifecycleCommands,
    help: {
      usage: '[command]',
      summary: 'list the commands',
      run: (rest: string) => Promise.resolve(helpOn(rest)),
    },
  }),
);

function helpOn(wanted: string): string[] {
  const line = (usage: string, summary: string): string => `${usage.padEnd(34)}${summary}`;
  const names = commands.has(wanted) ? [wanted] : [...commands.keys()];
  const lines = [...commands]
    .filter(([name]) => names.includes(name))
    .map(([name, each]) => line(`${name} ${each.usage}`, each.summary));
  return commands.has(wanted)
    ? lines
    : [...lines, line('exit', 'leave the console; the server carries on'), '', 'A name will do for an id.'];
}

export function shellOn(act: Act<ServerMethods>, log: Logger): Shell {
  const table = new BundleTable(act, `dm-studio_${version}`);
  return {
    welcome: [`dm Studio ${version}. Type 'help' for the commands.`],
    commandNames: [...commands.keys(), 'exit'],
    async run(line) {
      const [, word = '', rest = ''] = /^(\S*)\s*([^]*)$/.exec(line.trim()) ?? [];
      if (word === '') return [];
      if (EXIT_COMMANDS.includes(word)) return undefined;
      const name = aliases.get(word) ?? word;
      const command = commands.get(name);
      if (!command) return [`There is no command '${word}'. Type 'help' for the commands.`];
      if (rest === '' && command.usage.startsWith('<')) return [`Usage: ${name} ${command.usage}`];
      log.trace('debug', `Console: ${name} ${rest}`);
      try {
        return await command.run(rest, { act, table });
      } catch (error) {
        if (error instanceof UsageError) return [error.message];
        if (!(error instanceof Failure)) log.reportError(error);
        return linesOfProblem(problemOf(error));
      }
    },
  };
}
