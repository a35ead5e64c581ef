import type { MBeanEvent } from '../../api/mbeans';
import { actThrough, type ServerApi } from '../../api/server-api';
import type { ServerInfo } from '../../api/server-state';
import type { ClientName } from '../../api-handlers/create-api';
import { BuiltInPages } from '../../built-in-pages/built-in-pages';
import type { Route } from '../../container/web-handler';
import { openConsole } from '../../management/console/console';
import type { Shell } from '../../management/console/session';
import { shellOn } from '../../management/console/shell';
import { openJolokia } from '../../management/jolokia/jolokia';
import { MBeanServer } from '../../management/mbeans/mbean-server';
import { onFirstRequest } from '../../management/on-first-request';
import { JmxBridge } from '../../monitoring/jmx-bridge';
import { artifactBeans } from '../../monitoring/mbeans/artifact-beans';
import type { BeanDependencies } from '../../monitoring/mbeans/bean-dependencies';
import { controlBeans } from '../../monitoring/mbeans/control-beans';
import { connectorBeans, regionBeans, repositoryBeans } from '../../monitoring/mbeans/resource-beans';
import { DUMPS_BEAN, dumpsBean, traceBeans } from '../../monitoring/mbeans/serviceability-beans';
import type { StartupContext, Components } from './core';

const beanSources = [
  controlBeans,
  artifactBeans,
  repositoryBeans,
  connectorBeans,
  regionBeans,
  traceBeans,
  dumpsBean,
];

interface Managed {
  readonly info: ServerInfo;
  api(name: ClientName): ServerApi;
}

/** The MBeans, and the ways in other than the window: /admin, Jolokia and the console. */
export class Management {
  readonly mbeans: MBeanServer;
  readonly pages: BuiltInPages;
  readonly bridge: JmxBridge;
  /** The window and telnet share one, and so agree on ids. */
  readonly shell: Shell;
  urls: Pick<ServerInfo, 'jolokiaUrl' | 'consoleUrl'> = {};

  constructor(
    private readonly server: Managed,
    private readonly components: Components,
    private readonly startup: StartupContext,
  ) {
    const { modules } = components;
    this.pages = new BuiltInPages(() => this.adminRoute(), components.container, startup);
    this.shell = shellOn(
      (method, params) => actThrough(server.api('console'))(method, params),
      startup.log.as('console'),
    );
    const beanDependencies: BeanDependencies = {
      ...components,
      act: (method, params) => actThrough(server.api('jmx'))(method, params),
      getServer: () => server.info,
    };
    const sources = {
      own: () => beanSources.flatMap((list) => list(beanDependencies)),
      hosted: () => modules.mbeans,
    };
    const mbeans = (this.mbeans = new MBeanServer(sources, startup.log.as('jmx')));
    components.trace.on('change', mbeans.noteChange);
    const announce = (event: MBeanEvent): void => mbeans.notifications.add(event);
    modules.broker.on('change', mbeans.noteChange).on('notification', announce);
    components.jvm.on('change', mbeans.noteChange).on('notification', announce);
    this.bridge = new JmxBridge(components.jvm, mbeans);
    components.dumps.on('written', (dump) =>
      mbeans.notifications.add({
        source: DUMPS_BEAN.toString(),
        type: 'dump.written',
        message: dump.name,
        userData: dump,
      }),
    );
    startup.lastResources.add(() => mbeans.close());
  }

  /** They stay open while the applications stop, so that a stop can be watched, or hurried. */
  async openPorts(): Promise<void> {
    const { settings, log, lastResources } = this.startup;
    const { osgiConsole } = settings.config.osgi;
    const jolokia = settings.jolokia && (await openJolokia(this.mbeans, settings.jolokia, log.as('jmx')));
    const console = osgiConsole.enabled
      ? await openConsole(this.shell, osgiConsole.port, log.as('console'))
      : undefined;
    lastResources.add(() => Promise.all([jolokia?.close(), console?.close()]));
    this.urls = { jolokiaUrl: jolokia?.url, consoleUrl: console?.url };
  }

  private adminRoute(): Route {
    const { settings, installation, log } = this.startup;
    const options = {
      api: this.server.api('admin'),
      renderer: installation.renderer,
      realm: this.components.realm,
      hostName: settings.config.servletContainer.servletContainer.hostName,
    };
    const serve = onFirstRequest(
      async () => (await import('../../management/admin/admin-console')).adminConsole(options),
      log.as('admin').reportError,
    );
    return {
      name: 'the admin console',
      contextPath: '/admin',
      skipsQueues: true,
      handler: {
        handle: (request, response, target) =>
          serve(Object.assign(request, { url: target.path + target.query }), response),
      },
    };
  }
}
