import net from 'node:net';
import { isContainer } from '../../../support/objects';

const THIS_MACHINE = /^(localhost|127\.0\.0\.1|0\.0\.0\.0|::1?)$/i;

/** Leads the app's connections to its own port to the private socket that it has in place of that port. */
export function redirectOwnConnections(targetOf: (port: number) => net.NetConnectOpts | undefined): void {
  const prototype = net.Socket.prototype as { connect: (this: net.Socket, ...args: unknown[]) => net.Socket };
  const { connect } = prototype;
  prototype.connect = function (...args): net.Socket {
    // `net.connect` passes its arguments as one array.
    const given: readonly unknown[] = Array.isArray(args[0]) ? args[0] : args;
    const [first, second] = given;
    const { port, host } = (isContainer(first) ? first : { port: first, host: second }) as Record<
      string,
      unknown
    >;
    const isLocal = typeof host !== 'string' || THIS_MACHINE.test(host);
    // A TLS socket has been given its TCP handle already.
    const target = isLocal && !('encrypted' in this) ? targetOf(Number(port)) : undefined;
    if (target === undefined) return connect.apply(this, args);
    return connect.call(this, target, ...given.filter((arg) => typeof arg === 'function'));
  };
}
