import { once } from 'node:events';
import http, { type IncomingMessage } from 'node:http';
import { json } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Call, ServerMethods } from '../../api/contract';
import { reasonOf, type Outcome } from '../../api/failure';
import { message } from '../../api/message';
import { isListening } from '../../support/sockets';
import type { HomeLock } from './home-lock';

export function controlClient({ socketPath, token }: HomeLock): Call<ServerMethods> {
  return async (method, params) => {
    const headers = { authorization: `Bearer ${token}`, 'content-type': 'application/json' };
    const request = http.request({ socketPath, agent: false, method: 'POST', path: `/${method}`, headers });
    try {
      const [response] = (await once(request.end(JSON.stringify(params)), 'response')) as [IncomingMessage];
      return (await json(response)) as Outcome<never>;
    } catch (error) {
      return { ok: false, problem: message('SPCN3002E', {}, { reason: reasonOf(error) }) };
    }
  };
}

/** The control socket is the last thing that a server closes. */
export async function untilStopped({ socketPath }: HomeLock): Promise<void> {
  while (await isListening(socketPath)) await sleep(25);
}
