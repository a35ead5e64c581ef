/** The share of its speed that a small Express app keeps behind the container and behind nginx, each with its access log on. */
import path from 'node:path';
import { nodeApp, requireOwn } from '../support/apps';
import { writeFiles } from '../support/files';
import { freePort } from '../support/http';
import { startProgram } from '../support/programs';
import { first200, inTurns, median } from './support/measuring';
import { startForBench, startOurs } from './support/ours';
import type { Benchmark } from './support/results';

const CONNECTIONS = 32;

const APP = `${requireOwn('express')}()
  .get('/orders/:id', (request, response) => response.json({ id: request.params.id, items: ['tea', 'pot'], total: 12.5 }))
  .listen(Number(process.argv[2]), '127.0.0.1');`;

const nginxConfig = (
  port: number,
  appPort: number,
) => `daemon off; master_process off; pid nginx.pid; events {}
  http {
    access_log access.log combined buffer=64k;
    ${['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map((kind) => `${kind}_temp_path ${kind};`).join(' ')}
    upstream shop { server 127.0.0.1:${appPort}; keepalive ${2 * CONNECTIONS}; }
    server { listen 127.0.0.1:${port}; location / { proxy_pass http://shop; proxy_http_version 1.1; proxy_set_header Connection ""; } }
  }`;

const rateAt = (place: number | string) => async () => {
  const url = `http://127.0.0.1:${place}/orders/17`;
  const { stdout } = await startProgram('wrk', ['-t1', `-c${CONNECTIONS}`, '-d1s', url]).ended;
  if (/Non-2xx|Socket errors/.test(stdout)) throw new Error(`${url} failed requests:\n${stdout}`);
  return Number(/Requests\/sec:\s*([\d.]+)/.exec(stdout)![1]);
};

export const proxy: Benchmark = async (bench) => {
  const { folder } = bench;
  const app = writeFiles(path.join(folder, 'shop'), nodeApp('shop', APP));
  const startApp = async () => {
    const port = await freePort();
    startForBench(bench, process.execPath, [app, String(port)]);
    await first200(port, '/orders/17');
    return port;
  };
  // A process each: one that served two contestants would be warmer than ours, and rest less between turns.
  const [directPort, upstreamPort, nginxPort] = [await startApp(), await startApp(), await freePort()];
  writeFiles(folder, { 'nginx.conf': nginxConfig(nginxPort, upstreamPort) });
  startForBench(bench, 'nginx', ['-p', folder, '-c', 'nginx.conf', '-e', 'stderr']);
  const ours = await startOurs(bench);
  await Promise.all([ours.deploy(app), first200(nginxPort, '/orders/17')]);

  const rates = await inTurns(
    { rounds: 31, warmUps: 6 },
    { nginx: rateAt(nginxPort), direct: rateAt(directPort), ours: rateAt(`${ours.port}/shop`) },
  );
  const beside = (name: 'direct' | 'nginx') => ({
    measure: 'Proxied requests',
    unit: 'a second',
    ours: median(rates.ours),
    peer: [name, median(rates[name])] as const,
    ratio: median(rates.ours.map((rate, round) => rate / rates[name][round]!)),
  });
  return [{ ...beside('direct'), atLeast: 0.9 }, beside('nginx')];
};
