import { on, once } from 'node:events';
import { onTestFinished } from 'vitest';
import WebSocket from 'ws';

/** Speaks to an inspector port as a debugger does. */
export async function attach(url: string) {
  const socket = new WebSocket(url).on('error', () => undefined);
  onTestFinished(() => socket.terminate());
  await once(socket, 'open');
  let lastId = 0;
  async function until(isWanted: (message: { id?: number; method?: string }) => boolean) {
    for await (const [data] of on(socket, 'message')) if (isWanted(JSON.parse(data))) return JSON.parse(data);
  }
  return {
    event: (name: string) => until(({ method }) => method === name),
    detach: () => socket.close(),
    async send(method: string, params = {}) {
      const id = ++lastId;
      socket.send(JSON.stringify({ id, method, params }));
      return (await until((message) => message.id === id)).result;
    },
  };
}
