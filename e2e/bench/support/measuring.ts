import { readdirSync, readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { ask } from '../../support/http';

const PATIENCE_MS = 60_000;
/** Often enough to time by, and seldom enough to leave the cores to what is being timed. */
const POLL_MS = 5;

export const median = (values: readonly number[]) =>
  values.toSorted((one, other) => one - other)[values.length >> 1]!;

/** Each contestant's figures. They take turns, so that a change in the machine's load falls on all alike. */
export async function inTurns<Name extends string, Figure>(
  { rounds, warmUps = 1 }: { rounds: number; warmUps?: number },
  contestants: Record<Name, (round: number) => Figure | Promise<Figure>>,
) {
  const names = Object.keys(contestants) as Name[];
  const figures = Object.fromEntries(names.map((name) => [name, [] as Figure[]])) as Record<Name, Figure[]>;
  for (let round = 0; round < warmUps + rounds; round++) {
    for (const name of names) {
      const figure = await contestants[name](round);
      if (round >= warmUps) figures[name].push(figure);
    }
  }
  return figures;
}

export async function until(what: string, holds: () => Promise<boolean>) {
  const deadline = performance.now() + PATIENCE_MS;
  while (!(await holds().catch(() => false))) {
    if (performance.now() > deadline) throw new Error(`Gave up waiting for ${what}.`);
    await sleep(POLL_MS);
  }
}

export const first200 = (port: number, path: string) =>
  until(`a 200 from ${path}`, async () => (await ask(port, path)).status === 200);

export async function millisecondsOf(work: () => Promise<unknown>) {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

/** From /proc, so on Linux only. `VmRSS` is what is resident now, and `VmHWM` the most that has been. */
export function megabytesOf(pid: number, field: 'VmRSS' | 'VmHWM' = 'VmRSS') {
  const status = readFileSync(`/proc/${pid}/status`, 'utf8');
  return Number(new RegExp(`${field}:\\s*(\\d+)`).exec(status)![1]) / 1024;
}

/** A page that several processes have, such as Node's own code, is shared out among them. */
export function megabytesWithChildren(pid: number): number {
  const children = readdirSync(`/proc/${pid}/task`).flatMap(
    (task) => readFileSync(`/proc/${pid}/task/${task}/children`, 'utf8').match(/\d+/g) ?? [],
  );
  const own = Number(/^Pss:\s*(\d+)/m.exec(readFileSync(`/proc/${pid}/smaps_rollup`, 'utf8'))![1]) / 1024;
  return children.reduce((sum, child) => sum + megabytesWithChildren(Number(child)), own);
}
