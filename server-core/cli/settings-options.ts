import { InvalidArgumentError, Option, type Command } from 'commander';
import type { ZodType } from 'zod';
import {
  healthPath,
  javaOption,
  LEAST_MEMORY_MB,
  redeployModes,
  startCommand,
  variableName,
  type RedeployMode,
  type SettingsChange,
} from '../api/run-settings';

type Variable = readonly [name: string, value: string | null];

export interface SettingsOptions {
  readonly env?: readonly Variable[];
  readonly unset?: readonly Variable[];
  /** 0 is no limit. */
  readonly memory?: number;
  readonly redeploy?: RedeployMode;
  /** False for --no-health. */
  readonly health?: string | false;
  /** False for --no-java-option. */
  readonly javaOption?: readonly string[] | false;
  readonly build?: boolean;
  /** False for --no-start. */
  readonly start?: string | false;
  readonly allowScripts?: boolean;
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
    .option('--memory <size>', 'limit its memory, such as 512M or 2G; 0 is no limit', parseMegabytes)
    .addOption(
      new Option(
        '--redeploy <mode>',
        'start a new revision beside the old (overlap) or after it (handover)',
      ).choices(redeployModes),
    )
    .option(
      '--health <path>',
      'a path below its context path that must answer 2xx before it is ready',
      (text) => checked(healthPath, text),
    )
    .option('--no-health', 'remove that path')
    .option(
      '--java-option <option>',
      'an option for a JVM of its own, in place of earlier ones; may be repeated',
      (text, earlier?: string[] | false) => [...(earlier || []), checked(javaOption, text)],
    )
    .option('--no-java-option', 'remove those options')
    .option('--build', 'build a project whose output is out of date (the default)')
    .option('--no-build', "use a project's output as it is")
    .option('--start <command>', 'the command that starts a Node app', (text) => checked(startCommand, text))
    .option('--no-start', 'start it as its own files say')
    .option('--allow-scripts', "run the install scripts of all of a Node app's packages")
    .option('--no-allow-scripts', 'leave that to its package manager (the default)');
}

/** `undefined` if the options ask for no change. */
export function settingsChangeOf({
  env = [],
  unset = [],
  memory,
  redeploy,
  health,
  javaOption: javaOptions,
  build,
  start,
  allowScripts,
}: SettingsOptions): SettingsChange | undefined {
  const variables = [...unset, ...env];
  if (
    variables.length === 0 &&
    [memory, redeploy, health, javaOptions, build, start, allowScripts].every((each) => each === undefined)
  )
    return undefined;
  return {
    env: Object.fromEntries(variables),
    memoryLimitMb: memory === 0 ? null : memory,
    redeploy,
    health: health === false ? null : health,
    javaOptions: javaOptions === false ? null : javaOptions && [...javaOptions],
    skipsBuild: build === undefined ? undefined : !build,
    start: start === false ? null : start,
    allowsScripts: allowScripts,
  };
}

function parseAssignment(text: string): Variable {
  const [name = '', ...rest] = text.split('=');
  const value = rest.length > 0 ? rest.join('=') : process.env[checkedName(name)];
  if (value === undefined) throw new InvalidArgumentError(`This shell has no ${name}; write ${name}=value.`);
  return [checkedName(name), value];
}

function checkedName(name: string): string {
  return checked(variableName, name);
}

function checked(schema: ZodType<string>, text: string): string {
  const { error } = schema.safeParse(text);
  if (error) throw new InvalidArgumentError(`${error.issues[0]?.message ?? ''}.`);
  return text;
}

function parseMegabytes(text: string): number {
  const [, amount, unit = 'm'] = /^(\d+(?:\.\d+)?)\s*(?:([mg])i?b?)?$/i.exec(text.trim()) ?? [];
  const megabytes = Math.ceil(Number(amount) * (unit.toLowerCase() === 'g' ? 1024 : 1));
  if (megabytes === 0 || megabytes >= LEAST_MEMORY_MB) return megabytes;
  throw new InvalidArgumentError(`Expected a size such as 512M or 2G, of at least ${LEAST_MEMORY_MB}M.`);
}
