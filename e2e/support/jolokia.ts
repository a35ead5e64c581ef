import { readFileSync } from 'node:fs';
import https from 'node:https';
import path from 'node:path';
import Jolokia from '@jolokia.js/simple';
import { Agent, fetch } from 'undici';
import { onTestFinished, vi } from 'vitest';
import { adminLogin, answerTo, type Ask } from './http';

export const bean = (keys: string) => `com.springsource.server:type=${keys}`;

export const login = (user: string, password: string) => ({
  authorization: `Basic ${btoa(`${user}:${password}`)}`,
});

/** Trusts the home's certificate and no other. */
export function jolokiaAt(
  url: string,
  home: string,
  ca = readFileSync(path.join(home, 'config/management/keystore')),
) {
  const dispatcher = new Agent({ connect: { ca } });
  vi.stubGlobal('fetch', (target: string, init: object) => fetch(target, { ...init, dispatcher }));
  onTestFinished(() => (vi.unstubAllGlobals(), dispatcher.destroy()));
  const ask = (target: string, { method, headers, body }: Ask = {}) => {
    const { port, pathname } = new URL(url);
    const options = {
      host: 'localhost',
      servername: 'localhost',
      port,
      path: pathname + target,
      ca,
      agent: false,
    };
    return answerTo(https.request({ ...options, method, headers: { ...adminLogin, ...headers } }).end(body));
  };
  return {
    ask,
    get: async (target: string) => (await ask(target)).json(),
    post: async (request: unknown) =>
      (await ask('/', { method: 'POST', body: JSON.stringify(request) })).json(),
    /** Jolokia's own JavaScript client. */
    client: (headers = adminLogin) => new Jolokia({ url, headers }),
  };
}
