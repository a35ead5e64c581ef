import { RegionProxy, type Proxy } from './region-proxy';
import type { Upstream } from './tunnel';

/** Proxies to a region whose server may be exchanged for another. Requests under way stay with the one they have. */
export function followingProxy(first: Upstream, latest: () => Upstream | undefined): Proxy {
  const proxies = new Map<Upstream, RegionProxy>();
  const current = (): RegionProxy => {
    const upstream = latest() ?? first;
    let proxy = proxies.get(upstream);
    if (!proxy) proxies.set(upstream, (proxy = new RegionProxy(upstream)));
    return proxy;
  };
  const all = (): RegionProxy[] => [...proxies.values()];
  return {
    handle: (request, response, target) => current().handle(request, response, target),
    upgrade: (request, socket, head, target) => current().upgrade(request, socket, head, target),
    async drain() {
      await Promise.all(all().map((proxy) => proxy.drain()));
    },
    async drainSockets() {
      await Promise.all(all().map((proxy) => proxy.drainSockets()));
    },
    destroy: () => all().forEach((proxy) => proxy.destroy()),
  };
}
