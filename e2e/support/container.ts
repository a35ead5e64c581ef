import http from 'node:http';
import path from 'node:path';
import { text } from 'node:stream/consumers';
import { onTestFinished } from 'vitest';
import { AccessLog } from '../../server-core/container/access-log/access-log';
import type { ConnectorSettings } from '../../server-core/container/connectors/settings';
import { Container } from '../../server-core/container/container';
import type { WebHandler } from '../../server-core/container/web-handler';
import { Log } from '../../server-core/serviceability/log';
import { portOf } from '../../server-core/support/ports';
import { listen } from '../../server-core/support/sockets';
import { scratch } from './scratch';

/** A container with an HTTP and an AJP connector, and no deployer: the test sets the handler of /shop. */
export async function startContainer(connectionTimeout = 20_000) {
  const [directory, log] = [scratch(), new Log()];
  const policy = { maxFileBytes: 1e6, keptFiles: 1 };
  const accessLog = new AccessLog(
    { directory, pattern: '%s %U', isGlobal: true, isPerApplication: false, policy },
    log,
  );
  const connectors = (['http', 'ajp'] as const).map(
    (protocol) =>
      ({ protocol, port: 0, scheme: 'http', connectionTimeout, packetSize: 8192 }) as ConnectorSettings,
  );
  const container = new Container(connectors, { accessLog, log: log.as('container'), onChange: () => {} });
  onTestFinished(() => container.close().then(() => accessLog.close()));
  await container.open();
  return {
    container,
    port: container.connectorInfo[0]!.port,
    ajpPort: container.connectorInfo[1]!.port,
    accessLogFile: path.join(directory, 'access.log'),
    serve: (handler: WebHandler) => container.setRoutes([{ name: 'shop', contextPath: '/shop', handler }]),
  };
}

const echo: http.RequestListener = (request, response) =>
  void text(request).then((body) => response.end(`${request.method} ${request.url} ${body.length}`));

/** Stands in for an application behind a proxy. By default it answers with the method, URL and body's length. */
export async function startUpstream(listener = echo) {
  const server = http.createServer(listener);
  await listen(server, { host: '127.0.0.1', port: 0 });
  onTestFinished(() => server.close().closeAllConnections());
  return { server, address: { port: portOf([server]), isTls: false } };
}
