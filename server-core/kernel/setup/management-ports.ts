import type { ServerInfo } from '../../api/server-state';
import { openConsole } from '../../management/console/console';
import type { Shell } from '../../management/console/session';
import { openJolokia, type JolokiaSettings } from '../../management/jolokia/jolokia';
import type { MBeanServer } from '../../management/mbeans/mbean-server';
import type { Log } from '../../serviceability/log';
import type { DisposableStore } from '../../support/disposable-store';

interface ManagementPortsDependencies {
  readonly mbeans: MBeanServer;
  readonly shell: Shell;
  /** Absent if Jolokia is turned off. */
  readonly jolokiaSettings?: JolokiaSettings;
  /** Absent if the console is turned off. */
  readonly consolePort?: number;
  /** Takes the ports once they are open. */
  readonly resources: DisposableStore;
  readonly log: Log;
}

/** Opens the ports of Jolokia and the telnet console. */
export class ManagementPorts {
  urls: Pick<ServerInfo, 'jolokiaUrl' | 'consoleUrl'> = {};

  constructor(private readonly dependencies: ManagementPortsDependencies) {}

  /** A port that can't be opened is logged, and has no URL. */
  async open(): Promise<void> {
    const { mbeans, shell, jolokiaSettings, consolePort, resources, log } = this.dependencies;
    const jolokia = jolokiaSettings && (await openJolokia(mbeans, jolokiaSettings, log.as('jmx')));
    const telnet =
      consolePort === undefined ? undefined : await openConsole(shell, consolePort, log.as('console'));
    resources.add(() => Promise.all([jolokia?.close(), telnet?.close()]));
    this.urls = { jolokiaUrl: jolokia?.url, consoleUrl: telnet?.url };
  }
}
