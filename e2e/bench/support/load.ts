/** Requests a second, by `wrk`, and nginx as a peer in front of a server or a folder. */
import path from 'node:path';
import { writeFiles } from '../../support/files';
import { freePort } from '../../support/http';
import { startProgram } from '../../support/programs';
import { median } from './measuring';
import { startForBench } from './ours';
import type { Bench, Result } from './results';

const CONNECTIONS = 32;

/** Gives a contestant that loads one address for a second. */
export const rateAt = (port: number, target: string) => async (): Promise<number> => {
  const url = `http://127.0.0.1:${port}${target}`;
  const { stdout } = await startProgram('wrk', ['-t1', `-c${CONNECTIONS}`, '-d1s', url]).ended;
  if (/Non-2xx|Socket errors/.test(stdout)) throw new Error(`${url} failed requests:\n${stdout}`);
  return Number(/Requests\/sec:\s*([\d.]+)/.exec(stdout)![1]);
};

/** The ratio is the median of the rounds' own, since rates drift more between rounds than within one. */
export function compareRates(measure: string, ours: number[], name: string, theirs: number[]): Result {
  return {
    measure,
    unit: 'a second',
    ours: median(ours),
    peer: [name, median(theirs)],
    ratio: median(ours.map((rate, round) => rate / theirs[round]!)),
  };
}

/** Gives its port. Paths under `/files/` are read from `folder`, if there is one, and all others are proxied. */
export async function startNginx(bench: Bench, upstreamPort: number, folder?: string): Promise<number> {
  const port = await freePort();
  const config = `daemon off; master_process off; pid nginx.pid; events {}
    http {
      access_log access.log combined buffer=64k;
      ${['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map((kind) => `${kind}_temp_path ${kind};`).join(' ')}
      upstream shop { server 127.0.0.1:${upstreamPort}; keepalive ${2 * CONNECTIONS}; }
      server {
        listen 127.0.0.1:${port};
        location / { proxy_pass http://shop; proxy_http_version 1.1; proxy_set_header Connection ""; }
        ${folder ? `location /files/ { alias "${folder}/"; sendfile on; tcp_nopush on; }` : ''}
      }
    }`;
  const prefix = writeFiles(path.join(bench.folder, 'nginx'), { 'nginx.conf': config });
  startForBench(bench, 'nginx', ['-p', prefix, '-c', 'nginx.conf', '-e', 'stderr']);
  return port;
}
