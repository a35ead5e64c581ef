import { actThrough, type Door } from '../../api/door';
import type { MBeanEvent } from '../../api/mbeans';
import type { ServerInfo } from '../../api/server-state';
import type { Route } from '../../container/web-handler';
import { openConsole } from '../../management/console/console';
import type { Shell } from '../../management/console/session';
import { shellOn } from '../../management/console/shell';
import { openJolokia } from '../../management/jolokia/jolokia';
import { MBeanServer } from '../../management/mbeans/mbean-server';
import { onFirstRequest } from '../../management/on-first-request';
import type { Blueprint, Parts } from '../assembly';
import { artifactBeans } from '../beans/artifact-beans';
import type { BeanParts } from '../beans/bean-parts';
import { controlBeans } from '../beans/control-beans';
import { connectorBeans, regionBeans, repositoryBeans } from '../beans/resource-beans';
import { DUMPS_BEAN, dumpsBean, traceBeans } from '../beans/serviceability-beans';
import type { DoorName } from '../doors/doors';
import { BuiltInPages } from './built-in-pages';
import { JmxBridge } from './jmx-bridge';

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
  door(name: DoorName): Door;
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
    private readonly parts: Parts,
    private readonly blueprint: Blueprint,
  ) {
    const { modules } = parts.deployer;
    this.pages = new BuiltInPages(() => this.adminRoute(), parts.container, blueprint);
    this.shell = shellOn(
      (method, params) => actThrough(server.door('console'))(method, params),
      blueprint.log.as('console'),
    );
    const beanParts: BeanParts = {
      ...parts,
      act: (method, params) => actThrough(server.door('jmx'))(method, params),
      getServer: () => server.info,
    };
    const sources = {
      own: () => beanSources.flatMap((list) => list(beanParts)),
      hosted: () => modules.mbeans,
    };
    const mbeans = (this.mbeans = new MBeanServer(sources, blueprint.log.as('jmx')));
    parts.trace.on('change', mbeans.noteChange);
    const announce = (event: MBeanEvent): void => mbeans.notifications.add(event);
    modules.exchange.on('change', mbeans.noteChange).on('notification', announce);
    parts.jvm.on('change', mbeans.noteChange).on('notification', announce);
    this.bridge = new JmxBridge(parts.jvm, mbeans);
    parts.dumps.on('written', (dump) =>
      mbeans.notifications.add({
        source: DUMPS_BEAN.toString(),
        type: 'dump.written',
        message: dump.name,
        userData: dump,
      }),
    );
    blueprint.lastResources.add(() => mbeans.close());
  }

  /** They stay open while the applications stop, so that a stop can be watched, or hurried. */
  async openPorts(): Promise<void> {
    const { settings, log, lastResources } = this.blueprint;
    const { osgiConsole } = settings.config.osgi;
    const jolokia = settings.jolokia && (await openJolokia(this.mbeans, settings.jolokia, log.as('jmx')));
    const console = osgiConsole.enabled
      ? await openConsole(this.shell, osgiConsole.port, log.as('console'))
      : undefined;
    lastResources.add(() => Promise.all([jolokia?.close(), console?.close()]));
    this.urls = { jolokiaUrl: jolokia?.url, consoleUrl: console?.url };
  }

  private adminRoute(): Route {
    const { settings, installation, log } = this.blueprint;
    const options = {
      door: this.server.door('admin'),
      renderer: installation.renderer,
      realm: this.parts.realm,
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
