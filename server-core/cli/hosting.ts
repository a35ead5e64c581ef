import inspector from 'node:inspector';
import type { Server } from '../kernel/server';
import type { StartOptions } from '../kernel/settings';

export function openInspectorIfAsked({ debugPort, suspend }: StartOptions): void {
  // Node's own --inspect may have opened the inspector already.
  if (debugPort !== undefined && !inspector.url()) inspector.open(debugPort, '127.0.0.1', suspend);
}

/** The first signal stops the server in good order, and a second one forces the stop. */
export function stopOnSignals(server: Pick<Server, 'stop'>): void {
  let firstAt: number | undefined;
  const stop = (): void => {
    // npm passes on a Ctrl+C that the terminal has already sent, and that echo is no second signal.
    void server.stop(performance.now() - (firstAt ??= performance.now()) > 500);
  };
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) process.on(signal, stop);
  // Node ignores SIGXFSZ, so an oversized write merely fails, but write-file-atomic's exit hook undoes that.
  if (process.platform !== 'win32') process.on('SIGXFSZ', () => undefined);
}
