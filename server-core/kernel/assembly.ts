import { rm } from 'node:fs/promises';
import path from 'node:path';
import type { Door } from '../api/door';
import type { Message } from '../api/message';
import { isPlainHttp } from '../config/inert-settings';
import { Container } from '../container/container';
import { Deployer } from '../deployer/deployer';
import { Pickup } from '../deployer/pickup/pickup';
import { WorkArea } from '../deployer/work-area';
import { adminConsole } from '../management/admin/admin-console';
import { claimHome } from '../management/control/claims';
import { ControlSocket } from '../management/control/control-socket';
import { NodeRegions } from '../regions/node/node-region';
import { chainOf } from '../repository/chain';
import { Repository } from '../repository/repository';
import { Dumps, removeDumps } from '../serviceability/dumps';
import type { Log } from '../serviceability/log';
import { removeLogFiles, writeServerLog, writeTrace } from '../serviceability/log-files';
import { makeFolder, removeTree } from '../support/files';
import type { Installation } from '../support/installation';
import type { Resources } from '../support/resources';
import { createSocketFolder } from '../support/sockets';
import { DEFAULT_JMX_PORT, type Settings, type StartOptions } from './settings';

export interface Blueprint {
  readonly options: StartOptions;
  readonly settings: Settings;
  readonly installation: Installation;
  readonly log: Log;
  /** Takes what must be stopped; it stops them in reverse. */
  readonly resources: Resources;
  readonly hurry: AbortSignal;
  readonly onChange: () => void;
}

export interface Parts {
  readonly control: ControlSocket;
  readonly container: Container;
  readonly repository: Repository;
  readonly deployer: Deployer;
  readonly pickup: Pickup;
}

/** Builds the parts in the order that they depend on each other. Nothing in `work` is touched before the claim. */
export async function assemble(blueprint: Blueprint): Promise<Parts> {
  const { options, settings, installation, log, resources, hurry, onChange } = blueprint;
  const { home, config, directories } = settings;

  const socketFolder = await createSocketFolder();
  resources.add(() => removeTree(socketFolder));
  const control = await takeControl(socketFolder, blueprint);

  const workArea = new WorkArea(directories.work, home);
  if (options.clean)
    await Promise.all([
      workArea.clean(),
      removeLogFiles(directories),
      removeDumps(directories.dump),
      rm(indexFileIn(directories.work), { force: true }),
    ]);
  resources.add(writeServerLog(log, directories.logs));
  resources.add(writeTrace(log, directories.trace));
  const main = log.as('main');
  main.write('SPKB0001I', {});
  for (const message of settings.messages) main.report(message);

  const connectors = config.servletContainer.servletContainer.connectors.filter(
    (each) => each.enabled && isPlainHttp(each),
  );
  const container = new Container(connectors, log.as('container'), onChange);
  resources.add(() => container.close());

  const repository = openRepository(blueprint);
  const {
    deploymentTimeoutSeconds: startTimeoutSeconds,
    drainSeconds,
    supervision,
    limits,
  } = config.deployer.deployer;
  const { regionAgent: agent, bundleHost, keeper } = installation;
  const dumps = new Dumps(directories.dump, log);
  resources.add(() => dumps.idle());
  const deployer = await Deployer.open({
    workArea,
    container,
    repository,
    regions: new NodeRegions({ agent, bundleHost, keeper, socketFolder, startTimeoutSeconds }),
    libraryFolder: path.join(home, 'repository', 'libraries', 'usr'),
    traceLevels: config.serviceability.trace.global.levels,
    ownFolders: [home, directories.work, directories.logs, directories.trace, directories.dump],
    startTimeoutSeconds,
    drainSeconds,
    supervision,
    dumps,
    limits,
    log,
    onChange,
    hurry,
  });
  resources.add(() => deployer.stop());
  resources.add(() => container.stopAccepting());

  // If it can't be made, pickup says so and keeps looking.
  await makeFolder(directories.pickup).catch(() => undefined);
  const pickup = new Pickup({ directory: directories.pickup, deployer, log: log.as('fs-watcher') });
  resources.add(() => pickup.stop());
  return { control, container, repository, deployer, pickup };
}

export function mountAdminConsole(
  container: Container,
  door: Door,
  { settings, installation, log }: Blueprint,
): void {
  const serve = adminConsole({
    door,
    renderer: installation.renderer,
    usersFile: settings.usersFile,
    hostName: settings.config.servletContainer.servletContainer.hostName,
    report: (problem) => log.as('admin').report(problem),
  });
  container.addBuiltIn({
    name: 'the admin console',
    contextPath: '/admin',
    handler: {
      handle: (request, response, target) =>
        serve(Object.assign(request, { url: target.path + target.query }), response),
    },
  });
}

function indexFileIn(workDirectory: string): string {
  return path.join(workDirectory, 'repository', 'index.json');
}

function openRepository({ settings, log, resources, onChange }: Blueprint): Repository {
  const { home, config, directories } = settings;
  const logger = log.as('repository');
  const report = (warning: Message): void => logger.report(warning);
  const { chain, warnings } = chainOf(config.repository, home);
  warnings.forEach(report);
  const repository = new Repository({
    chain,
    limits: config.deployer.deployer.limits,
    report,
    cacheFile: indexFileIn(directories.work),
  });
  repository.on('change', onChange);
  resources.add(() => repository.close());
  repository.watch(logger.reportError);
  return repository;
}

async function takeControl(
  socketFolder: string,
  { options, settings, resources }: Blueprint,
): Promise<ControlSocket> {
  const control = new ControlSocket(socketFolder);
  await control.listen();
  resources.add(() => control.close());
  const giveUp = await claimHome(settings.home, {
    pid: process.pid,
    socketFolder,
    socketPath: control.socketPath,
    token: control.token,
    configDirectory: settings.directories.config,
    workDirectory: settings.directories.work,
    jmxPort: options.jmxport ?? DEFAULT_JMX_PORT,
  });
  resources.add(giveUp);
  return control;
}
