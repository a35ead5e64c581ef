/** How a restart and the core's memory grow from 10 Node apps to 100. */
import path from 'node:path';
import { answering } from '../support/apps';
import { writeFiles } from '../support/files';
import { inTurns, median, megabytesOf } from './support/measuring';
import { makeFullHome, startOurs } from './support/ours';
import type { Bench, Benchmark } from './support/results';

/** Deploys so many, and gives how to time their recovery. */
async function recoveryOf(bench: Bench, count: number) {
  const home = makeFullHome(path.join(bench.folder, String(count)));
  const first = await startOurs(bench, home);
  for (let index = 0; index < count; index++)
    await first.deploy(writeFiles(path.join(bench.folder, `app${index}`), answering(`app${index}`, 'tea')));
  await first.stop();
  return async () => {
    const begun = performance.now();
    const server = await startOurs(bench, home);
    const figures = { milliseconds: performance.now() - begun, megabytes: megabytesOf(server.child.pid!) };
    const active = (await server.list()).filter(({ state }) => state === 'ACTIVE');
    if (active.length !== count) throw new Error(`Only ${active.length} of ${count} applications came back.`);
    await server.stop();
    return figures;
  };
}

export const scale: Benchmark = async (bench) => {
  const { few, many } = await inTurns(
    { rounds: 5, warmUps: 0 },
    { few: await recoveryOf(bench, 10), many: await recoveryOf(bench, 100) },
  );
  const compared = (figure: 'milliseconds' | 'megabytes') => ({
    ours: median(many.map((each) => each[figure])),
    peer: ['10 applications', median(few.map((each) => each[figure]))] as const,
    atMost: 10,
  });
  return [
    { measure: '100 applications, recovery', unit: 'ms', ...compared('milliseconds') },
    { measure: "100 applications, the core's memory", unit: 'MB', ...compared('megabytes') },
  ];
};
