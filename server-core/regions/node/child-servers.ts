/** A process that an app starts has no agent in it, and need not be Node, so its server has a real port. */
import { setTimeout as sleep } from 'node:timers/promises';
import { platform } from '../../support/platform';
import { descendantsOf } from '../descendants';
import { probe } from '../http-probe';
import { listeningPortsOf } from '../listening-ports';

/** Beyond Linux each look runs two programs. The looks grow rarer as a start drags on. */
const LOOKS = { leastGapMs: platform.processSource === 'proc' ? 50 : 400, shareOfAge: 0.05 };
/** A server on `localhost` may have either. */
const LOOPBACKS = ['127.0.0.1', '::1'];

export interface ChildServer {
  readonly host: string;
  readonly port: number;
  readonly isTls: boolean;
}

export async function portsOfChildren(pid: number, signal: AbortSignal): Promise<number[]> {
  const children = await descendantsOf(pid, signal);
  return children.length === 0 ? [] : listeningPortsOf(children, signal);
}

/** Reports each HTTP server of the process's descendants once, and rejects when `signal` aborts. */
export async function searchChildServers(
  pid: number,
  signal: AbortSignal,
  onFound: (server: ChildServer) => void,
): Promise<never> {
  const began = performance.now();
  const asked = new Set<number>();
  const ask = async (port: number): Promise<void> => {
    asked.add(port);
    for (const host of LOOPBACKS) {
      const protocol = await probe({ host, port }, signal);
      if (protocol === 'http' || protocol === 'https') onFound({ host, port, isTls: protocol === 'https' });
      if (protocol !== 'closed') return;
    }
    asked.delete(port);
  };
  for (;;) {
    await sleep(Math.max(LOOKS.leastGapMs, LOOKS.shareOfAge * (performance.now() - began)), undefined, {
      signal,
    });
    for (const port of await portsOfChildren(pid, signal)) if (!asked.has(port)) void ask(port);
  }
}
