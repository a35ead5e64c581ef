import path from 'node:path';
import { text } from 'node:stream/consumers';
import { Argument, Command, CommanderError, Option } from 'commander';
import { version } from '../../package.json';
import { problemOf } from '../api/failure';
import { templateKinds, type TemplateKind } from '../authoring/scaffold';
import { completeHome, resolveHome } from '../kernel/home/home';
import { hashPassword } from '../realm/passwords';
import { builtRoot, installationAt } from '../support/installation';
import { platform } from '../support/platform';
import * as applications from './application-commands';
import type { AuthoringOptions } from './authoring-commands';
import { data } from './data-command';
import { deploy, type DeployOptions } from './deploy-command';
import * as diagnosis from './diagnosis-commands';
import { fetch, type FetchOptions } from './fetch-command';
import type { RemoteOptions } from './find-server';
import * as java from './java-commands';
import { parsePort, startOptionsOf, withHomeOptions, withStartOptions, withTwoDashes } from './options';
import { print, printJson, printProblem, problemAsJson } from './output';
import * as remote from './remote-commands';
import type { ResolveOptions } from './resolve-command';
import { withSettingsOptions } from './settings-options';

const [FAILED, WRONG_USAGE] = [1, 2];

/** Runs one command line and returns its exit status. */
export async function runCommandLine(args: readonly string[]): Promise<number> {
  let status = 0;
  const words = withTwoDashes(args);
  try {
    await defineProgram((result) => (status = result)).parseAsync(words, { from: 'user' });
    return status;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : WRONG_USAGE;
    const problem = problemOf(error);
    printProblem(problem);
    if (words.includes('--json')) printJson({ problem: problemAsJson(problem) });
    return FAILED;
  }
}

function defineProgram(finish: (status: number) => void): Command {
  const program = new Command('dm-studio')
    .description(
      "Runs bundles, PARs, plans, WARs, jars, projects, sites and Node apps. dm Server's options take one dash or two.",
    )
    .version(version)
    .showHelpAfterError('(add --help for usage)')
    .exitOverride();
  const reporting = (usage: string, description: string): Command =>
    withHomeOptions(program.command(usage).description(description)).option(
      '--json',
      'print the result as JSON',
    );

  withStartOptions(
    program
      .command('start [name] [version]')
      .description('run the server in the foreground, or start an application'),
  )
    .option('--json', 'with a name, print the result as JSON')
    .action(
      async (name: string | undefined, wanted: string | undefined, _options: object, command: Command) => {
        if (name !== undefined) return applications.start(name, wanted, forOneApplication(command));
        // Loaded late, so that the other commands don't pay for the whole server.
        const { runInForeground } = await import('./foreground');
        finish(await runInForeground(startOptionsOf(command), 'server'));
      },
    );

  reporting('stop [name] [version]', 'stop the running server, or one application')
    .option('--immediate', 'do not wait for requests or applications')
    .option('--port <port>', 'stop the server that was started with this --jmxport', parsePort)
    .action(
      async (
        name: string | undefined,
        wanted: string | undefined,
        options: RemoteOptions,
        command: Command,
      ) =>
        name === undefined
          ? remote.stop(options)
          : applications.stop(name, wanted, forOneApplication(command)),
    );

  program
    .command('init [dir]')
    .description('write a server home, overwriting nothing')
    .option('--home <dir>', 'the same as giving dir')
    .action((dir: string | undefined, options: { home?: string }) => init(resolveHome(dir ?? options.home)));

  withSettingsOptions(reporting('deploy <artifact...>', 'deploy files or folders, and wait until they run'))
    .option('--replace', 'take over a name and version that another source deployed')
    .option('--fresh', 'start without its data, which is set aside and not deleted')
    .option('--watch', 'have the server redeploy a folder at each save')
    .addOption(
      new Option('--farm', 'deploy it here, and then on every node of the cluster').conflicts([
        'watch',
        'retry',
        'env',
        'memory',
        'javaOption',
        'build',
        'start',
        'allowScripts',
        'fetch',
      ]),
    )
    .option('--retry', 'if a dependency is missing, have the server try again when it arrives')
    .option('--fetch', 'if bundles are missing, get them from Maven into the repository')
    .addOption(
      new Option('--wrap', 'as --fetch, and also make bundles of plain jars').implies({ fetch: true }),
    )
    .action(async (artifacts: string[], options: DeployOptions) => finish(await deploy(artifacts, options)));

  reporting('undeploy <name> [version]', 'stop an application and remove it, keeping its data')
    .option('--delete-data', 'delete its data too')
    .option('-y, --yes', 'do not ask, even if others are wired to it')
    .action(async (name: string, wanted: string | undefined, options: remote.UndeployOptions) =>
      finish(await remote.undeploy(name, wanted, options)),
    );

  applications.defineCommands(reporting);

  reporting('list', 'list the applications')
    .option('--all', 'with the admin console and the splash page')
    .action(remote.list);

  reporting('data', 'list the data folders, with the size and owner of each')
    .option('--delete <name>', 'delete a folder that no application owns')
    .action(data);

  reporting('nodes', 'list the nodes of the cluster, and what each runs').action(remote.nodes);

  program
    .command('hash-password')
    .description('read a password from standard input, and print its hash for tomcat-users.xml')
    .action(async (_options: object, command: Command) => {
      const password = (await text(process.stdin)).replace(/\r?\n$/, '');
      if (!password) command.error('error: standard input has no password');
      print(await hashPassword(password));
    });

  diagnosis.defineCommands(program, reporting);

  reporting(
    'resolve <artifact...>',
    'say how artifacts would be wired, or why they cannot be; needs no server',
  )
    .option(
      '--repository <pattern>',
      "search here in place of the home's repository; may be repeated",
      (pattern, earlier?: string[]) => [...(earlier ?? []), pattern],
    )
    .option('--each', 'judge each artifact on its own')
    .action(async (artifacts: string[], options: ResolveOptions) =>
      finish(await (await import('./resolve-command')).resolve(artifacts, options)),
    );

  reporting('new', 'write a bundle, a web bundle or a PAR to start from')
    .addArgument(new Argument('<kind>').choices(templateKinds))
    .argument('<dir>', 'a new or empty folder, which gives it its name')
    .action(async (kind: TemplateKind, dir: string, options: AuthoringOptions) =>
      (await import('./authoring-commands')).create(kind, dir, options),
    );

  reporting('pack <dir>', "build a folder's archive, and print its path")
    .option('--output <file>', 'where to write it (default: beside the folder)')
    .action(async (dir: string, options: AuthoringOptions) =>
      (await import('./authoring-commands')).pack(dir, options),
    );

  reporting(
    'fetch <artifact...>',
    'add to the repository: group:artifact[:version] or a pasted dependency from Maven, or a package from npm',
  )
    .option('--with-dependencies', 'also add the bundles that it needs to resolve')
    .option('--wrap', "make a bundle of a plain jar, which may also be given by its file's path")
    .action(async (artifacts: string[], options: FetchOptions) => finish(await fetch(artifacts, options)));

  reporting('jconsole', "open JConsole on the server's MBeans")
    .option('--url', 'print the address for any JMX client instead')
    .action(java.jconsole);

  program
    .command('prepare-java')
    .description('fetch Equinox and Tomcat and compile the JVM host now, not on first need')
    .option('--into <dir>', "where to put them (default: the user's cache)")
    .action(java.prepare);
  return program;
}

/** `start` and `stop` have options for the server, which must not be silently dropped when a name is given. */
function forOneApplication(command: Command): RemoteOptions {
  const options = command.opts<RemoteOptions>();
  const stray = Object.keys(options).find((name) => !['home', 'configDir', 'port', 'json'].includes(name));
  if (stray) command.error(`error: option '--${stray}' is for the server, and takes no application's name`);
  return options;
}

async function init(home: string): Promise<void> {
  await completeHome(home, installationAt(builtRoot()));
  print(
    `The home is ready. Start it with ${path.join(home, 'bin', platform.hasBatchScripts ? 'startup.bat' : 'startup.sh')}`,
  );
}
