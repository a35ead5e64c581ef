/** The commands that act on one application of a running server. Each throws if it fails. */
import { InvalidArgumentError, type Command } from 'commander';
import type { ApplicationInfo } from '../api/application';
import { valueOf, type Outcome } from '../api/failure';
import { connect, type RemoteOptions } from './find-server';
import { print, printJson, printProblem, printRemarks, printTable, warningsAsJson } from './output';
import { settingsChangeOf, withSettingsOptions, type SettingsOptions } from './settings-options';

type Version = string | undefined;

/** `start` and `stop` are also the server's commands, so program.ts defines those two. */
export function defineCommands(reporting: (usage: string, description: string) => Command): void {
  reporting('restart <name> [version]', 'start an application again, with no request lost').action(restart);
  reporting('rollback <name> [version]', 'return to the revision that ran before')
    .option('--to <number>', "a revision that 'revisions' lists", parseRevision)
    .action(rollBack);
  reporting('revisions <name> [version]', "list an application's kept revisions").action(listRevisions);
  reporting('refresh <name> <module> [version]', 'read one module again from its source').action(refresh);
  reporting('watch <name> [version]', "redeploy an application's folder at each save")
    .option('--off', 'stop doing so')
    .action(watch);
  withSettingsOptions(
    reporting('configure <name> [version]', "show an application's settings, or change them and restart it"),
  ).action(configure);
}

export async function start(name: string, version: Version, options: RemoteOptions): Promise<void> {
  const call = await connect(options);
  reportDeployment('Started', await call('startApplication', { name, version }), options);
}

export async function stop(name: string, version: Version, options: RemoteOptions): Promise<void> {
  const call = await connect(options);
  report('Stopped', await call('stopApplication', { name, version }), options);
}

async function restart(name: string, version: Version, options: RemoteOptions): Promise<void> {
  const call = await connect(options);
  reportDeployment('Restarted', await call('restartApplication', { name, version }), options);
}

async function rollBack(
  name: string,
  version: Version,
  options: RemoteOptions & { to?: number },
): Promise<void> {
  const call = await connect(options);
  const outcome = await call('rollback', { name, version, revision: options.to });
  reportDeployment(
    `Rolled back to revision ${valueOf(outcome).revisions[0]?.number ?? ''},`,
    outcome,
    options,
  );
}

async function refresh(
  name: string,
  module: string,
  version: Version,
  options: RemoteOptions,
): Promise<void> {
  const call = await connect(options);
  reportDeployment(`Refreshed ${module} in`, await call('refresh', { name, version, module }), options);
}

async function watch(
  name: string,
  version: Version,
  options: RemoteOptions & { off?: boolean },
): Promise<void> {
  const call = await connect(options);
  report(
    options.off ? 'No longer watching' : 'Watching',
    await call('watch', { name, version, isWatched: !options.off }),
    options,
  );
}

async function listRevisions(name: string, version: Version, options: RemoteOptions): Promise<void> {
  const call = await connect(options);
  const { revisions } = valueOf(await call('getApplication', { name, version }));
  if (options.json) return printJson(revisions);
  const rows = revisions.map((each, index) => [
    String(each.number),
    each.version,
    each.deployedAt,
    index === 0 ? 'current' : each.wasRolledBack ? 'rolled back' : '',
  ]);
  printTable([['REVISION', 'VERSION', 'DEPLOYED'], ...rows]);
}

async function configure(
  name: string,
  version: Version,
  options: RemoteOptions & SettingsOptions,
): Promise<void> {
  const call = await connect(options);
  const change = settingsChangeOf(options);
  if (change)
    return reportDeployment(
      'Configured',
      await call('configure', { name, version, settings: change }),
      options,
    );
  const settings = valueOf(await call('getSettings', { name, version }));
  if (options.json) return printJson(settings);
  print(`Memory limit: ${settings.memoryLimitMb === undefined ? 'none' : `${settings.memoryLimitMb} MB`}`);
  if (settings.redeploy) print(`Redeploy: ${settings.redeploy}`);
  if (settings.health) print(`Health path: ${settings.health}`);
  if (settings.skipsBuild) print('Build: no');
  if (settings.start) print(`Start: ${settings.start}`);
  if (settings.allowsScripts) print('Install scripts: all');
  for (const option of settings.javaOptions ?? []) print(`Java option: ${option}`);
  for (const [variable, value] of Object.entries(settings.env)) print(`${variable}=${value}`);
}

/** Reports a change that has put a revision in service, together with its warnings. */
function reportDeployment(verb: string, outcome: Outcome<ApplicationInfo>, options: RemoteOptions): void {
  const application = valueOf(outcome);
  // Configuring a stopped application starts nothing, so any warnings are an earlier deployment's.
  const hasStarted = application.state !== 'STOPPED';
  if (hasStarted && !options.json) printRemarks(application);
  report(verb, outcome, options, { warnings: hasStarted ? warningsAsJson(application) : [] });
}

function report(
  verb: string,
  outcome: Outcome<ApplicationInfo>,
  { json }: RemoteOptions,
  moreJson: object = {},
): void {
  const application = valueOf(outcome);
  for (const { problem } of application.modules) if (problem) printProblem(problem);
  if (json) printJson({ application, ...moreJson });
  else print(`${verb} ${application.name} ${application.version}`);
}

function parseRevision(text: string): number {
  if (!/^[1-9]\d{0,8}$/.test(text)) throw new InvalidArgumentError("Expected a revision's number.");
  return Number(text);
}
