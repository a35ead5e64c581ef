/** How fast output reaches the trace, beside the same app writing to a file by itself. Linux only, for /proc. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createReadStream, openSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import path from 'node:path';
import { createInterface } from 'node:readline';
import { text } from 'node:stream/consumers';
import { answering, nodeApp } from '../support/apps';
import { makeTemporaryFolder, writeFiles } from '../support/files';
import { makeHome } from '../support/home';
import { ask } from '../support/http';
import { cliScript, portOnceOpen, runCli, startProgram } from '../support/programs';
import { median } from './median';

const LINES = 2_000_000;
const LEAST_SHARE = 0.5;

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

const peakMegabytes = (pid: number) =>
  Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))![1]) / 1024;

async function countLines(folder: string) {
  let count = 0;
  for (const name of readdirSync(folder))
    for await (const line of createInterface(createReadStream(path.join(folder, name))))
      if (line.includes(' I line ')) count++;
  return count;
}

const root = makeTemporaryFolder();
const app = writeFiles(path.join(root, 'printer'), nodeApp('printer', PRINTER));
const home = makeHome(root);
const server = startProgram(process.execPath, [cliScript, 'start', '--home', home]);
try {
  const alone = spawn(process.execPath, [app, String(LINES)], {
    stdio: ['ignore', openSync(path.join(root, 'out'), 'w'), 'pipe'],
  });
  const [aloneSeconds] = await Promise.all([text(alone.stderr!).then(Number), once(alone, 'close')]);

  const port = await portOnceOpen(server);
  await runCli(['deploy', app, writeFiles(path.join(root, 'other'), answering('other', '')), '--home', home]);
  await ask(port, `/printer/${LINES / 4}`);
  const earlyPeak = peakMegabytes(server.child.pid!);
  let seconds = 0;
  const flood = ask(port, `/printer/${LINES}`).then((answer) => (seconds = Number(answer.text)));
  const waits: number[] = [];
  while (seconds === 0) {
    const start = performance.now();
    await ask(port, '/other/');
    waits.push(performance.now() - start);
    await new Promise((go) => setTimeout(go, 50));
  }
  await flood;
  const latePeak = peakMegabytes(server.child.pid!);
  await server.stop();

  const lost = LINES * 1.25 - (await countLines(path.join(home, 'serviceability/trace/printer-1.0.0')));
  const rate = Math.round(LINES / seconds);
  console.table({
    'lines a second, into both traces': rate,
    'as a share of the app alone, writing to a file': Number((aloneSeconds / seconds).toFixed(2)),
    'lines lost': lost,
    "the core's peak MB after 0.5 million lines": Math.round(earlyPeak),
    "the core's peak MB after 2.5 million lines": Math.round(latePeak),
    "another app's median answer meanwhile, in ms": Math.round(median(waits)),
  });
  if (lost !== 0 || aloneSeconds / seconds < LEAST_SHARE) process.exitCode = 1;
} finally {
  await server.stop();
  rmSync(root, { recursive: true });
}
