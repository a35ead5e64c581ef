import { containerConfig } from './home';
import { ask } from './http';
import { startRedis } from './peers';
import { startServer } from './test-server';

export const nodeConfig = (redis: string, jvmRoute: string) =>
  containerConfig({
    jvmRoute,
    cluster: { redis },
    connectors: [{ port: 0 }, { port: 0, protocol: 'AJP/1.3', secret: 'assam' }],
  });

/** Keeps one cookie, whichever port it asks. */
export function visitor() {
  const state = {
    cookie: '',
    async visit(port: number, target: string) {
      const { headers, text } = await ask(port, target, { headers: { cookie: state.cookie } });
      state.cookie = headers['set-cookie']?.[0]!.split(';')[0] ?? state.cookie;
      return text;
    },
  };
  return state;
}

export async function startCluster() {
  const redis = await startRedis();
  const join = (jvmRoute: string) => startServer(nodeConfig(redis.url, jvmRoute));
  return { redis, join, north: await join('north'), south: await join('south') };
}
