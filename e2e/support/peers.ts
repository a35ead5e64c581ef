/** Apache httpd and Redis, started for one test on loopback. */
import { chmodSync, existsSync } from 'node:fs';
import net from 'node:net';
import path from 'node:path';
import { expect } from 'vitest';
import { writeFiles } from './files';
import { freePort } from './http';
import { skipBecause } from './machine';
import { startProgram } from './programs';
import { scratch } from './scratch';
import { startForTest } from './spawned-server';

const APACHE = '/usr/sbin/apache2';
const MODULES = 'mpm_event authz_core proxy proxy_ajp proxy_balancer slotmem_shm lbmethod_byrequests';

export const lacksApache = () => !existsSync(APACHE) && Boolean(skipBecause('apache2 is not installed'));

function untilListening(port: number) {
  const isListening = () =>
    new Promise((done) => {
      const socket = net
        .connect(port, '127.0.0.1', () => (socket.destroy(), done(true)))
        .on('error', () => done(false));
    });
  return expect.poll(isListening).toBe(true);
}

export async function startRedis(wanted?: number) {
  const port = wanted ?? (await freePort());
  const redis = startForTest('redis-server', ['--port', String(port), '--bind', '127.0.0.1', '--save', ''], {
    cwd: scratch(),
  });
  await redis.untilPrinted(/Ready to accept/);
  const url = `redis://127.0.0.1:${port}`;
  const send = async (...command: string[]) =>
    (await startProgram('redis-cli', ['-u', url, ...command]).ended).stdout.trim();
  return { ...redis, port, url, send };
}

export async function startApache(directives: string) {
  const [root, port] = [scratch(), await freePort()];
  chmodSync(root, 0o755);
  writeFiles(root, {
    'httpd.conf': `${MODULES.split(' ')
      .map((name) => `LoadModule ${name}_module /usr/lib/apache2/modules/mod_${name}.so`)
      .join('\n')}
      ${process.getuid?.() === 0 ? 'User nobody\nGroup nogroup' : ''}
      ServerName localhost
      Listen 127.0.0.1:${port}
      PidFile httpd.pid
      DefaultRuntimeDir .
      ErrorLog error.log
      StartServers 1
      ServerLimit 1
      MaxRequestWorkers 25
      ${directives}\n`,
  });
  // Apache gets a process group of its own, since it signals its whole group as it stops.
  startForTest(APACHE, ['-d', root, '-f', path.join(root, 'httpd.conf'), '-DFOREGROUND'], { detached: true });
  await untilListening(port);
  return port;
}
