import type { ClusterInfo } from '../api/cluster';
import { severityOf } from '../api/log-codes/catalogue';
import type { Message } from '../api/message';
import type { ServerInfo } from '../api/server-state';
import type { Container } from '../container/container';

interface ServerInfoSources {
  readonly runState: Pick<ServerInfo, 'status'>;
  readonly home: string;
  readonly pickupDirectory: string;
  readonly container: Pick<Container, 'connectorInfo'>;
  readonly managementPorts: { readonly urls: Pick<ServerInfo, 'jolokiaUrl' | 'consoleUrl'> };
  readonly getInspectorUrl: () => string | undefined;
  readonly clusterNode?: { readonly info: ClusterInfo };
  readonly typeLabels: ServerInfo['typeLabels'];
  readonly configMessages: readonly Message[];
}

export function readServerInfo({
  runState,
  home,
  pickupDirectory,
  container,
  managementPorts,
  getInspectorUrl,
  clusterNode,
  typeLabels,
  configMessages,
}: ServerInfoSources): ServerInfo {
  return {
    status: runState.status,
    home,
    pickupDirectory,
    connectors: container.connectorInfo,
    ...managementPorts.urls,
    inspectorUrl: getInspectorUrl(),
    cluster: clusterNode?.info,
    typeLabels,
    configErrors: configMessages.filter(({ code }) => severityOf(code) === 'error'),
  };
}
