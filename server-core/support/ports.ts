import { once } from 'node:events';
import net, { type AddressInfo } from 'node:net';
import { errorCode } from './files';
import { platform } from './platform';
import { close, listen } from './sockets';
import { within } from './waiting';

const NO_IPV6 = new Set(['EADDRNOTAVAIL', 'EAFNOSUPPORT', 'EPROTONOSUPPORT']);
const NEIGHBOURS_TO_TRY = 20;
const LOOPBACKS = ['127.0.0.1', '::1'];
/** A listener on this machine answers at once, but Windows may take seconds to refuse. */
const ANSWER_MS = 200;

/**
 * With no address, binds both loopback addresses (IPv4 and IPv6), since a browser may pick either for
 * `localhost`.
 */
export async function bind<Server extends net.Server>(
  port: number,
  address: string | undefined,
  create: () => Server,
): Promise<Server[]> {
  if (port !== 0 && platform.bindsBesideListener) await refuseIfAnswered(port, address);
  const first = create();
  await listen(first, { port, host: address ?? '127.0.0.1' });
  if (address !== undefined) return [first];
  const second = create();
  try {
    await listen(second, { port: portOf([first]), host: '::1' });
    return [first, second];
  } catch (error) {
    if (NO_IPV6.has(errorCode(error) ?? '')) return [first];
    await close(first);
    if (port === 0 && errorCode(error) === 'EADDRINUSE') return bind(0, address, create);
    throw error;
  }
}

/** Throws as a failed bind does, where a bind would succeed and take another program's connections. */
async function refuseIfAnswered(port: number, address: string | undefined): Promise<void> {
  const hosts =
    address === undefined || address === '::' ? LOOPBACKS : [address.replace(/^0\.0\.0\.0$/, '127.0.0.1')];
  const sockets = hosts.map((host) => net.connect({ host, port }).on('error', () => undefined));
  const answer = await within(ANSWER_MS, Promise.any(sockets.map((socket) => once(socket, 'connect'))));
  for (const socket of sockets) socket.destroy();
  if (answer)
    throw Object.assign(new Error(`Another program already listens on port ${port}.`), {
      code: 'EADDRINUSE',
    });
}

export async function findFreePort(wanted: number, address: string | undefined): Promise<number | undefined> {
  const neighbours = Array.from({ length: NEIGHBOURS_TO_TRY }, (_, index) => wanted + index + 1);
  for (const candidate of [...neighbours, 0]) {
    const servers = await bind(candidate, address, () =>
      net.createServer((socket) => socket.destroy()),
    ).catch(() => []);
    if (servers.length === 0) continue;
    const port = portOf(servers);
    await Promise.all(servers.map(close));
    return port;
  }
  return undefined;
}

/** A loopback port that is free now, for a program that must be told one. */
export async function findUnusedPort(): Promise<number> {
  const server = net.createServer();
  await listen(server, { port: 0, host: '127.0.0.1' });
  const port = portOf([server]);
  await close(server);
  return port;
}

export function portOf([server]: readonly net.Server[]): number {
  return (server?.address() as AddressInfo).port;
}

export function urlHostOf(address = 'localhost'): string {
  if (['0.0.0.0', '::', '127.0.0.1', '::1'].includes(address)) return 'localhost';
  return net.isIPv6(address) ? `[${address}]` : address;
}
