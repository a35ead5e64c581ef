/** How fast output reaches the trace, beside the same app writing to a file by itself. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createReadStream, openSync, readdirSync } from 'node:fs';
import path from 'node:path';
import { createInterface } from 'node:readline';
import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { answering, nodeApp } from '../support/apps';
import { writeFiles } from '../support/files';
import { ask } from '../support/http';
import { median, megabytesOf, millisecondsOf } from './support/measuring';
import { startOurs } from './support/ours';
import type { Benchmark } from './support/results';

const LINES = 2_000_000;

/** Prints as fast as it can, and answers with the seconds that it took. */
const PRINTER = `async function print(count) {
  const start = performance.now();
  for (let line = 0; line < count; line++) {
    console.log('line ' + line + ' GET /orders/17 200 12ms, about what a busy application prints');
    if (line % 1000 === 0) await new Promise(setImmediate);
  }
  return String((performance.now() - start) / 1000);
}
if (process.argv[2]) print(Number(process.argv[2])).then(console.error);
else require('node:http').createServer(async (request, response) => response.end(await print(Number(request.url.slice(1))))).listen(0);`;

async function countLines(folder: string) {
  let count = 0;
  for (const name of readdirSync(folder))
    for await (const line of createInterface(createReadStream(path.join(folder, name))))
      if (line.includes(' I line ')) count++;
  return count;
}

export const trace: Benchmark = async (bench) => {
  const { folder } = bench;
  const app = writeFiles(path.join(folder, 'printer'), nodeApp('printer', PRINTER));
  const alone = spawn(process.execPath, [app, String(LINES)], {
    stdio: ['ignore', openSync(path.join(folder, 'out'), 'w'), 'pipe'],
  });
  const [aloneSeconds] = await Promise.all([text(alone.stderr!).then(Number), once(alone, 'close')]);

  const { port, home, child, deploy, stop } = await startOurs(bench);
  await deploy(app);
  await deploy(writeFiles(path.join(folder, 'other'), answering('other', '')));
  await ask(port, `/printer/${LINES / 4}`);
  const earlyPeak = megabytesOf(child.pid!, 'VmHWM');
  let seconds = 0;
  const flood = ask(port, `/printer/${LINES}`).then((answer) => (seconds = Number(answer.text)));
  const waits: number[] = [];
  while (seconds === 0) {
    waits.push(await millisecondsOf(() => ask(port, '/other/')));
    await sleep(50);
  }
  await flood;
  const latePeak = megabytesOf(child.pid!, 'VmHWM');
  await stop();

  const lost = LINES * 1.25 - (await countLines(path.join(home, 'serviceability/trace/printer-1.0.0')));
  return [
    {
      measure: 'Trace, under a flood',
      unit: 'lines a second',
      ours: LINES / seconds,
      peer: ['straight to a file', LINES / aloneSeconds],
      atLeast: 0.5,
    },
    { measure: 'Trace, lost', unit: 'lines', ours: Math.abs(lost), atMost: 0 },
    {
      measure: "Trace, the core's peak memory",
      unit: 'MB',
      ours: latePeak,
      peer: ['a fifth of the way', earlyPeak],
    },
    { measure: "Trace, another app's answer meanwhile", unit: 'ms', ours: median(waits) },
  ];
};
