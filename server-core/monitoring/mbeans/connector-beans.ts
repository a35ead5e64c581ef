import type { MBean } from '../../api/mbeans';
import type { Connector } from '../../container/connectors/connector';
import { attribute, defineMBean } from '../../management/mbeans/definition';
import { beanName } from './bean-name';

export function connectorBeans(connectors: readonly Connector[]): MBean[] {
  return connectors.map((connector) => {
    const { protocol, port, url } = connector.info;
    return defineMBean(beanName('Connector', { name: `${protocol}-${port}` }), {
      description: `An ${protocol.toUpperCase()} port`,
      announced: { Open: url !== undefined },
      attributes: {
        Port: attribute('integer', 'Its number', () => port),
        Open: attribute('boolean', 'It takes connections', () => url !== undefined),
        Url: attribute('string', 'Its address', () => url),
        ConnectionCount: attribute('integer', 'Those that are open', () => connector.connections.count),
        QueuedCount: attribute(
          'integer',
          'Requests that wait because of maxThreads',
          () => connector.limiter.queued,
        ),
        RequestCount: attribute('integer', 'Since the server started', () => connector.requestCount),
      },
    });
  });
}
