import http from 'node:http';
import { onTestFinished } from 'vitest';
import type { Ask } from './http';

/** Repeats `visit` on several connections until `stop`, which gives the number of visits and what they threw. */
export function startLoad(clients: number, visit: (options: Ask, label: string) => Promise<unknown>) {
  const tally = { visits: 0, faults: [] as string[] };
  let isDone = false;
  const loops = Array.from({ length: clients }, async (_, client) => {
    const agent = new http.Agent({ keepAlive: true, maxSockets: 1 });
    for (let turn = 0; !isDone; turn++, tally.visits++)
      await visit({ agent }, `${client}-${turn}`).catch((error) => tally.faults.push(String(error)));
    agent.destroy();
  });
  const stop = async () => {
    isDone = true;
    await Promise.all(loops);
    return tally;
  };
  onTestFinished(async () => void (await stop()));
  return { tally, stop };
}
