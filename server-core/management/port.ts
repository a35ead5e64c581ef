import type net from 'node:net';
import { reasonOf } from '../api/failure';
import type { Logger } from '../serviceability/log';
import { bind, portOf, urlHostOf } from '../support/ports';
import { close, OpenSockets } from '../support/sockets';
import { waitAtMost } from '../support/waiting';

/** The answer to a shutdown must get out before its connection is cut. */
export const LAST_ANSWERS_MS = 1000;

export interface PortSpec {
  /** The service's name, for the log. */
  readonly service: string;
  readonly port: number;
  /** Loopback if absent. */
  readonly address?: string;
  readonly createServer: () => net.Server;
  readonly urlAt: (authority: string) => string;
  /** Asks the port's open connections to end. */
  readonly endConnections?: () => void;
}

export interface OpenPort {
  readonly url: string;
  close(): Promise<void>;
}

/** A management port that can't be opened is reported, and the server carries on without it. */
export async function openPort(spec: PortSpec, log: Logger): Promise<OpenPort | undefined> {
  const { service, port, address } = spec;
  const sockets = new OpenSockets();
  let servers: net.Server[];
  try {
    servers = await bind(port, address, () => sockets.follow(spec.createServer()));
  } catch (error) {
    log.write('SPCN3008W', { service, port }, { reason: reasonOf(error) });
    return undefined;
  }
  const url = spec.urlAt(`${urlHostOf(address)}:${portOf(servers)}`);
  log.write('SPCN3007I', { service, url });
  return {
    url,
    async close() {
      const closed = Promise.all(servers.map(close));
      spec.endConnections?.();
      await waitAtMost(closed, LAST_ANSWERS_MS);
      sockets.destroy();
    },
  };
}
