import { failure, Failure } from '../api/failure';
import type { ConnectorInfo } from '../api/server-state';
import type { Logger } from '../serviceability/log';
import { waitAtMost } from '../support/waiting';
import type { AccessLog } from './access-log/access-log';
import { Connector } from './connectors/connector';
import { RequestLimiter } from './connectors/request-limiter';
import type { ConnectorSettings } from './connectors/settings';
import { HeldRequests, type HoldLimits } from './held-requests';
import type { HostSettings } from './hosts';
import { RecentRequests } from './recent-requests';
import { Router } from './router';
import { RoutingTable } from './routing-table';
import type { Route } from './web-handler';

/** How long closing waits for the refusals of held requests to be sent. */
const REFUSAL_MS = 500;

export interface ContainerOptions {
  readonly accessLog: AccessLog;
  /** The limit on requests in progress, for all connectors together. */
  readonly mostInProgress?: number;
  /** By default the server's only name is `localhost`, and applications answer to any. */
  readonly hosts?: HostSettings;
  readonly log: Logger;
  readonly onChange: () => void;
}

/** Owns the public ports and what is served on them. */
export class Container {
  readonly connectors: readonly Connector[];
  readonly router: Router;
  readonly recentRequests = new RecentRequests();
  private builtIn: readonly Route[] = [];
  private applications: readonly Route[] = [];
  private readonly holds = new Set<HeldRequests>();
  private readonly log: Logger;

  constructor(
    settings: readonly ConnectorSettings[],
    private readonly options: ContainerOptions,
  ) {
    const { accessLog, mostInProgress, hosts = { hostName: 'localhost' }, log } = options;
    this.log = log;
    this.router = new Router(hosts, log.reportError);
    const dependencies = {
      router: this.router,
      accessLog,
      recentRequests: this.recentRequests,
      pool: new RequestLimiter(mostInProgress),
      redirectPort: () => this.httpsPort,
      report: log.report.bind(log),
    };
    this.connectors = settings.map((each) => new Connector(each, dependencies));
  }

  /** The server-wide redirect port, for code that can't ask each request's connector. */
  get redirectPort(): number | undefined {
    return (
      this.connectors.find(({ settings }) => settings.redirectPort)?.settings.redirectPort ?? this.httpsPort
    );
  }

  private get httpsPort(): number | undefined {
    return this.connectorInfo.find(({ protocol, url }) => protocol === 'https' && url)?.port;
  }

  get connectorInfo(): ConnectorInfo[] {
    return this.connectors.map((connector) => connector.info);
  }

  /** The server's own pages, whose paths no application can take. */
  get builtInRoutes(): readonly Route[] {
    return this.builtIn;
  }

  /** A port that can't be opened is reported and left closed, so that the studio can offer another. */
  async open(): Promise<void> {
    for (const connector of this.connectors) await this.openConnector(connector);
    if (this.connectors.length > 0 && this.connectorInfo.every(({ problem }) => problem))
      this.log.write('SPSC0003E', {});
  }

  async reopen(index: number, port: number): Promise<void> {
    const connector = this.connectors[index];
    if (!connector?.info.problem) {
      throw failure(
        'SPCN3001E',
        { method: 'reopenConnector' },
        { reason: `Connector ${index} is not waiting for a port.` },
      );
    }
    const { problem } = await this.openConnector(connector, port);
    if (problem) throw new Failure(problem);
  }

  setBuiltIn(routes: readonly Route[]): void {
    this.builtIn = routes;
    this.setRoutes(this.applications);
  }

  /** Switches all routes at once. Requests under way stay with the handler that they had. */
  setRoutes(routes: readonly Route[]): void {
    const pathsOf = (list: readonly Route[]): Set<string> => new Set(list.map((route) => route.contextPath));
    const [before, after] = [pathsOf(this.applications), pathsOf(routes)];
    this.applications = routes;
    this.options.accessLog.setRoutes(routes);
    this.recentRequests.setRoutes(routes);
    this.router.table = new RoutingTable([...routes, ...this.builtIn]);
    for (const application of before)
      if (!after.has(application)) this.log.write('SPSC1002I', { application });
    for (const application of after)
      if (!before.has(application)) this.log.write('SPSC1001I', { application });
  }

  /** Makes a handler that keeps requests waiting until it is released. Beyond a limit it answers 503. */
  holdRequests(limits: HoldLimits, explanation: string): HeldRequests {
    const hold: HeldRequests = new HeldRequests(this.router, limits, explanation, () =>
      this.holds.delete(hold),
    );
    this.holds.add(hold);
    return hold;
  }

  stopAccepting(): void {
    this.log.write('SPSC0002I', {});
    for (const connector of this.connectors) connector.stopAccepting();
  }

  async close(): Promise<void> {
    await waitAtMost(Promise.all([...this.holds].map((hold) => hold.refuseAll())), REFUSAL_MS);
    await Promise.all(this.connectors.map((connector) => connector.close()));
  }

  private async openConnector(connector: Connector, port?: number): Promise<ConnectorInfo> {
    await connector.open(port);
    const { info } = connector;
    if (info.problem) this.log.report(info.problem);
    else if (info.protocol === 'http') this.log.write('SPSC0000I', { port: info.port });
    else this.log.write('SPSC3003I', { protocol: info.protocol.toUpperCase(), port: info.port });
    this.options.onChange();
    return info;
  }
}
