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
import { print, printJson, printTable } from './output';

export function defineCommands(reporting: (usage: string, description: string) => Command): void {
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

/** Also accepts a code as a log or the guide writes it: in angle brackets, or without `SP`. */
function parseCode(text: string): KnownLogCode {
  const code = `SP${text.toUpperCase().replace(/^<?(SP)?|>$/g, '')}`;
  if (!isKnownCode(code)) throw new InvalidArgumentError('There is no such code.');
  return code;
}
