import { InvalidArgumentError, type Command } from 'commander';
import { LEAST_MEMORY_MB, variableName, type SettingsChange } from '../api/run-settings';

type Variable = readonly [name: string, value: string | null];

export interface SettingsOptions {
  readonly env?: readonly Variable[];
  readonly unset?: readonly Variable[];
  /** 0 is no limit. */
  readonly memory?: number;
}

export function withSettingsOptions(command: Command): Command {
  const collect =
    (parse: (text: string) => Variable) =>
    (text: string, earlier: Variable[] = []): Variable[] => [...earlier, parse(text)];
  return command
    .option(
      '--env <name[=value]>',
      "set a variable, to this shell's value if none is given; may be repeated",
      collect(parseAssignment),
    )
    .option(
      '--unset <name>',
      'remove a variable; may be repeated',
      collect((name) => [checkedName(name), null]),
    )
    .option('--memory <size>', 'limit its memory, such as 512M or 2G; 0 is no limit', parseMegabytes);
}

/** `undefined` if the options ask for no change. */
export function settingsChangeOf({
  env = [],
  unset = [],
  memory,
}: SettingsOptions): SettingsChange | undefined {
  const variables = [...unset, ...env];
  if (variables.length === 0 && memory === undefined) return undefined;
  return { env: Object.fromEntries(variables), memoryLimitMb: memory === 0 ? null : memory };
}

function parseAssignment(text: string): Variable {
  const [name = '', ...rest] = text.split('=');
  const value = rest.length > 0 ? rest.join('=') : process.env[checkedName(name)];
  if (value === undefined) throw new InvalidArgumentError(`This shell has no ${name}; write ${name}=value.`);
  return [checkedName(name), value];
}

function checkedName(name: string): string {
  const { error } = variableName.safeParse(name);
  if (error) throw new InvalidArgumentError(`${error.issues[0]?.message ?? ''}.`);
  return name;
}

function parseMegabytes(text: string): number {
  const [, amount, unit = 'm'] = /^(\d+(?:\.\d+)?)\s*(?:([mg])i?b?)?$/i.exec(text.trim()) ?? [];
  const megabytes = Math.ceil(Number(amount) * (unit.toLowerCase() === 'g' ? 1024 : 1));
  if (megabytes === 0 || megabytes >= LEAST_MEMORY_MB) return megabytes;
  throw new InvalidArgumentError(`Expected a size such as 512M or 2G, of at least ${LEAST_MEMORY_MB}M.`);
}
