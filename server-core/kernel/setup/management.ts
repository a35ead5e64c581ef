import { createAdminRoute } from '../../built-in-pages/admin-route';
import { BuiltInPages } from '../../built-in-pages/built-in-pages';
import type { Shell } from '../../management/console/session';
import { shellOn } from '../../management/console/shell';
import type { MBeanServer } from '../../management/mbeans/mbean-server';
import { contributeToDumps } from '../../monitoring/dump-contents';
import { JmxBridge } from '../../monitoring/jmx-bridge';
import type { StartupContext } from './context';
import type { Core } from './core';
import type { DeferredApi } from './deferred-api';
import { ManagementPorts } from './management-ports';
import { setUpMBeans } from './mbeans';

/** The ways to manage the server other than the window and the command line. */
export interface Management {
  readonly mbeans: MBeanServer;
  readonly jmxBridge: JmxBridge;
  /** The window and telnet share the shell, so that they agree on the bundles' ids. */
  readonly shell: Shell;
  readonly pages: BuiltInPages;
  readonly ports: ManagementPorts;
}

/** Opens no page and no port, since the API behind them does not exist yet. */
export function setUpManagement(context: StartupContext, core: Core, api: DeferredApi): Management {
  const { settings, log } = context;
  const { osgiConsole } = settings.config.osgi;
  const mbeans = setUpMBeans(context, core, api.actAs('jmx'));
  const shell = shellOn(api.actAs('console'), log.as('console'));
  const ports = new ManagementPorts({
    mbeans,
    shell,
    jolokiaSettings: settings.jolokia,
    consolePort: osgiConsole.enabled ? osgiConsole.port : undefined,
    resources: core.managementResources,
    log,
  });
  const jmxBridge = new JmxBridge(core.jvm, mbeans);
  const pages = setUpBuiltInPages(context, core, api);
  setUpDumpContents(context, core);
  return { mbeans, jmxBridge, shell, pages, ports };
}

function setUpBuiltInPages(
  { settings, installation, log, resources, changes }: StartupContext,
  { container, realm }: Core,
  api: DeferredApi,
): BuiltInPages {
  const { hostName } = settings.config.servletContainer.servletContainer;
  const { renderer } = installation;
  return new BuiltInPages({
    pickupDirectory: settings.directories.pickup,
    container,
    router: container.router,
    createAdminRoute: () =>
      createAdminRoute({ api: api.apiFor('admin'), renderer, realm, hostName }, log.as('admin')),
    resources,
    log: log.as('fs-watcher'),
    onChange: changes.notify,
  });
}

function setUpDumpContents(
  { settings: { config }, log }: StartupContext,
  { dumps, trace, deployer, modules, inventory, regions, secrets }: Core,
): void {
  contributeToDumps(dumps, {
    regions,
    trace,
    log,
    inventory,
    deployer,
    lifecycle: deployer.lifecycle,
    modules,
    broker: modules.broker,
    secrets,
    serverConfig: config,
    includesHeaps: config.serviceability.heapDump.enabled,
  });
}
