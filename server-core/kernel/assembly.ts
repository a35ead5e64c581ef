import { mkdir } from 'node:fs/promises';
import type { Door } from '../api/door';
import { isPlainHttp } from '../config/inert-settings';
import { Container } from '../container/container';
import { Deployer } from '../deployer/deployer';
import { Launcher } from '../deployer/launcher';
import { Pickup } from '../deployer/pickup/pickup';
import { WorkArea } from '../deployer/work-area';
import { adminConsole } from '../management/admin/admin-console';
import { claimHome } from '../management/control/claims';
import { ControlSocket } from '../management/control/control-socket';
import { NodeRegions } from '../regions/node/node-region';
import type { Log } from '../serviceability/log';
import { removeLogFiles, writeServerLog, writeTrace } from '../serviceability/log-files';
import { removeTree } from '../support/files';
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
  if (options.clean) await Promise.all([workArea.clean(), removeLogFiles(directories)]);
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

  const { deploymentTimeoutSeconds: startTimeoutSeconds, limits } = config.deployer.deployer;
  const launcher = new Launcher(
    new NodeRegions({ agent: installation.regionAgent, socketFolder, startTimeoutSeconds }),
    log,
  );
  const deployer = await Deployer.open({ workArea, container, launcher, limits, log, onChange, hurry });
  resources.add(() => deployer.stop());
  resources.add(() => container.stopAccepting());

  // If it can't be made, pickup says so and keeps looking.
  await mkdir(directories.pickup, { recursive: true }).catch(() => undefined);
  const pickup = new Pickup({ directory: directories.pickup, deployer, log: log.as('fs-watcher') });
  resources.add(() => pickup.stop());
  return { control, container, deployer, pickup };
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
      handle: (request, response, { path, query }) =>
        serve(Object.assign(request, { url: path + query }), response),
    },
  });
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
