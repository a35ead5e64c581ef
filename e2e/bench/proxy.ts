/** What a small Express app keeps of its speed behind the container and behind nginx, each with its access log on. Needs wrk and nginx. */
import { rmSync } from 'node:fs';
import path from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { nodeApp, requireOwn } from '../support/apps';
import { makeTemporaryFolder, writeFiles } from '../support/files';
import { makeHome } from '../support/home';
import { ask, freePort } from '../support/http';
import { cliScript, portOnceOpen, runCli, startProgram } from '../support/programs';
import { median } from './median';

const [ROUNDS, WARM_UP_ROUNDS, CONNECTIONS] = [31, 6, 32];
const LEAST_SHARE = 0.9;

const APP = `${requireOwn('express')}()
  .get('/orders/:id', (request, response) => response.json({ id: request.params.id, items: ['tea', 'pot'], total: 12.5 }))
  .listen(Number(process.argv[2]), '127.0.0.1', () => console.log('listening'));`;

async function rateAt(url: string) {
  const { stdout } = await startProgram('wrk', ['-t1', `-c${CONNECTIONS}`, '-d1s', url]).ended;
  if (/Non-2xx|Socket errors/.test(stdout)) throw new Error(`${url} failed requests:\n${stdout}`);
  return Number(/Requests\/sec:\s*([\d.]+)/.exec(stdout)![1]);
}

const root = makeTemporaryFolder();
const [home, app] = [makeHome(root), writeFiles(path.join(root, 'shop'), nodeApp('shop', APP))];
const [directPort, nginxPort] = [await freePort(), await freePort()];
writeFiles(root, {
  'nginx.conf': `daemon off; master_process off; pid nginx.pid; events {}
    http {
      access_log access.log combined buffer=64k;
      ${['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map((kind) => `${kind}_temp_path ${kind};`).join(' ')}
      upstream shop { server 127.0.0.1:${directPort}; keepalive ${2 * CONNECTIONS}; }
      server { listen 127.0.0.1:${nginxPort}; location / { proxy_pass http://shop; proxy_http_version 1.1; proxy_set_header Connection ""; } }
    }`,
});
const direct = startProgram(process.execPath, [app, String(directPort)]);
const nginx = startProgram('nginx', ['-p', root, '-c', 'nginx.conf', '-e', 'stderr']);
const server = startProgram(process.execPath, [cliScript, 'start', '--home', home]);
try {
  const port = await portOnceOpen(server);
  await Promise.all([direct.untilPrinted(/listening/), runCli(['deploy', app, '--home', home])]);
  while (!(await ask(nginxPort, '/').catch(() => nginx.child.exitCode !== null))) await setTimeout(50);
  const urls = { direct: `${directPort}`, nginx: `${nginxPort}`, 'dm Studio': `${port}/shop` };
  const rounds: Record<string, number>[] = [];
  // Short and interleaved, so that a change in the machine's load falls on all alike.
  for (let round = -WARM_UP_ROUNDS; round < ROUNDS; round++) {
    const rates: Record<string, number> = {};
    for (const [name, place] of Object.entries(urls))
      rates[name] = await rateAt(`http://127.0.0.1:${place}/orders/17`);
    if (round >= 0) rounds.push(rates);
  }
  const shareOf = (name: string) => median(rounds.map((rates) => rates[name]! / rates.direct!));
  console.table(
    Object.keys(urls).map((name) => ({
      through: name,
      'requests a second': Math.round(median(rounds.map((rates) => rates[name]!))),
      share: Number(shareOf(name).toFixed(2)),
    })),
  );
  if (shareOf('dm Studio') < LEAST_SHARE) process.exitCode = 1;
} finally {
  await Promise.all([direct, nginx, server].map((program) => program.stop()));
  rmSync(root, { recursive: true });
}
