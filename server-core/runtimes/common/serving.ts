/** The two simple shapes of a running revision: files that the core serves, and one process behind a proxy. */
import type { Message } from '../../api/message';
import type { Proxy } from '../../container/proxy/region-proxy';
import type { StaticFiles } from '../../container/site/static-files';
import type { WebHandler } from '../../container/web-handler';
import type { DisposableStore } from '../../support/disposable-store';
import type { RunningRevision } from '../runtime';

export function servingFiles(files: WebHandler & Pick<StaticFiles, 'drain'>): RunningRevision {
  return { handlerAt: () => files, drain: () => files.drain() };
}

/**
 * A worker has no proxy. Call this after adding the process to `resources`, so that the connections are cut first: an
 * app that closes its server as it stops would wait for them.
 */
export function servingThrough(
  proxy: Proxy | undefined,
  ended: Promise<Message>,
  resources: DisposableStore,
): RunningRevision {
  resources.add(() => proxy?.destroy());
  return {
    handlerAt: () => proxy,
    ended,
    drain: async () => proxy?.drain(),
    drainSockets: async () => proxy?.drainSockets(),
  };
}
