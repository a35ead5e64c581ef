/** Where a cluster's workers can't share a private socket, they share a loopback port, and tell the primary which. */
import cluster from 'node:cluster';
import type net from 'node:net';
import type { Listener } from './protocol';

/** Node keeps a message whose `cmd` starts with NODE_ from the app's own listeners. */
const COMMAND = 'NODE_DM_STUDIO_LISTENING';

export function realPortOf(server: net.Server): number | undefined {
  // The server's own `address` gives the port that the app asked for.
  const address = (Object.getPrototypeOf(server) as net.Server).address.call(server);
  return typeof address === 'object' ? address?.port : undefined;
}

export function tellPrimary(listener: Listener): void {
  process.send?.({ cmd: COMMAND, listener }, () => undefined);
}

export function hearWorkers(onListening: (listener: Listener) => void): void {
  cluster.on('fork', (worker) =>
    worker.process.on('internalMessage', ({ cmd, listener }: { cmd: string; listener: Listener }) => {
      if (cmd === COMMAND) onListening(listener);
    }),
  );
}
