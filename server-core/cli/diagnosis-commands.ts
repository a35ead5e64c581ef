/** The commands for finding out what is wrong. Each throws if it fails. */
import { Argument, InvalidArgumentError, type Command } from 'commander';
import { valueOf } from '../api/failure';
import { traceLevels, type TraceLevel } from '../api/log';
import {
  definitionOf,
  isKnownCode,
  severityOf,
  subsystemOf,
  type KnownLogCode,
} from '../api/log-codes/catalogue';
import { connect, type RemoteOptions } from './find-server';
import type { LogsOptions } from './logs-command';
import { withHomeOptions } from './options';
import { print, printJson, printTable } from './output';

const DEFAULT_LINES = 100;

export function defineCommands(
  program: Command,
  reporting: (usage: string, description: string) => Command,
): void {
  withHomeOptions(program.command('logs [name]'))
    .description("print an application's trace, or the server's log")
    .option('-f, --follow', 'go on printing new lines, until Ctrl+C')
    .option('-n, --lines <count>', 'how many of the last lines to print', parseCount, DEFAULT_LINES)
    .action(async (name: string | undefined, options: LogsOptions) =>
      (await import('./logs-command')).logs(name, options),
    );
  reporting('dump', 'write a service dump, and print its folder').action(dump);
  reporting('trace [pattern]', 'list the trace levels, or change one until the server stops')
    .addArgument(new Argument('[level]').choices([...traceLevels, 'reset']))
    .action(trace);
  reporting('explain', 'say what a log code means; needs no server')
    .argument('<code>', 'such as SPDE0018E', parseCode)
    .action(explainCode);
}

async function dump(options: RemoteOptions): Promise<void> {
  const call = await connect(options);
  const written = valueOf(await call('takeDump', {}));
  if (options.json) printJson(written);
  else print(written.folder);
}

async function trace(
  pattern: string | undefined,
  level: TraceLevel | 'reset' | undefined,
  options: RemoteOptions,
  command: Command,
): Promise<void> {
  if (pattern !== undefined && level === undefined) command.error("error: missing the argument 'level'");
  const call = await connect(options);
  if (pattern !== undefined && level !== undefined)
    valueOf(await call('setTraceLevel', { pattern, level: level === 'reset' ? null : level }));
  const loggers = valueOf(await call('listLoggers', {}));
  if (options.json) printJson(loggers);
  else printTable([['LOGGER', 'LEVEL'], ...loggers.map((each) => [each.name, each.level ?? 'off'])]);
}

function explainCode(code: KnownLogCode, { json }: RemoteOptions): void {
  const { message, cause, remedy, whyNotHere } = definitionOf(code);
  const [subsystem, severity] = [subsystemOf(code), severityOf(code)];
  if (json) return printJson({ code, subsystem, severity, message, cause, remedy, whyNotHere });
  print(`${code} (${subsystem}, ${severity}): ${message}`);
  print(`Cause: ${cause}`);
  if (remedy) print(`Remedy: ${remedy}`);
  if (whyNotHere) print(`Only dm Server writes it. ${whyNotHere}`);
}

function parseCount(text: string): number {
  if (!/^\d{1,9}$/.test(text)) throw new InvalidArgumentError('Expected a number of lines.');
  return Number(text);
}

/** Also accepts a code as a log or the guide writes it: in angle brackets, or without `SP`. */
function parseCode(text: string): KnownLogCode {
  const code = `SP${text.toUpperCase().replace(/^<?(SP)?|>$/g, '')}`;
  if (!isKnownCode(code)) throw new InvalidArgumentError('There is no such code.');
  return code;
}
