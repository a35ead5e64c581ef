/** Starting with no applications, and the memory that is then held. */
import { setTimeout as sleep } from 'node:timers/promises';
import type { startProgram } from '../support/programs';
import { inTurns, median, megabytesWithChildren } from './support/measuring';
import { makeFullHome, startOurs } from './support/ours';
import { installKaraf, installTomcat, KARAF, TOMCAT } from './support/peers';
import { compareTimes, type Benchmark } from './support/results';

const IDLE_MS = 10_000;

type Start = () => Promise<ReturnType<typeof startProgram>>;

export const start: Benchmark = async (bench) => {
  const home = makeFullHome(bench.folder);
  const starts = {
    ours: () => startOurs(bench, home),
    tomcat: (await installTomcat(bench)).start,
    karaf: (await installKaraf(bench)).start,
  };
  const idleMegabytes = (start: Start) => async () => {
    const program = await start();
    await sleep(IDLE_MS);
    const megabytes = megabytesWithChildren(program.child.pid!);
    await program.stop();
    return megabytes;
  };
  const milliseconds = (start: Start) => async () => {
    const begun = performance.now();
    const program = await start();
    const taken = performance.now() - begun;
    await program.stop();
    return taken;
  };
  // Memory comes first, so that Karaf has time to finish installing itself.
  const memory = await inTurns(
    { rounds: 3 },
    { ours: idleMegabytes(starts.ours), karaf: idleMegabytes(starts.karaf) },
  );
  const times = await inTurns(
    { rounds: 15 },
    {
      ours: milliseconds(starts.ours),
      tomcat: milliseconds(starts.tomcat),
      karaf: milliseconds(starts.karaf),
    },
  );
  const started = 'Start, no applications';
  return [
    compareTimes(started, times.ours, TOMCAT.name, times.tomcat, 0.25),
    compareTimes(started, times.ours, KARAF.name, times.karaf),
    {
      measure: 'Idle memory, no window',
      unit: 'MB',
      ours: median(memory.ours),
      peer: [KARAF.name, median(memory.karaf)],
      atMost: 0.5,
    },
  ];
};
