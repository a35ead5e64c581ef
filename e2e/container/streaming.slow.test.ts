import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import net from 'node:net';
import { pipeline } from 'node:stream/promises';
import { expect, test } from 'vitest';
import { hashing } from '../support/apps';
import { makeHome } from '../support/home';
import { answerTo, open, responseTo } from '../support/http';
import { folderNamed, scratch } from '../support/scratch';
import { spawnProbedServer } from '../support/spawned-server';

test.skipIf(process.platform !== 'linux')(
  'a gigabyte streams each way in bounded memory, and vanishing clients leak nothing',
  { timeout: 180_000 },
  async () => {
    const server = await spawnProbedServer(makeHome(scratch()));
    await server.cli(
      'deploy',
      folderNamed('app', hashing('app')),
      folderNamed('site', { 'index.html': Buffer.alloc(2 ** 24) }),
    );
    const vanish = async (round: number) => {
      const target = ['GET /app/99', 'GET /site/', 'PUT /app/', 'GET /app/hold'][round % 4];
      const socket = net.connect(server.port, '127.0.0.1');
      await new Promise((sent) =>
        socket.write(
          `${target} HTTP/1.1\r\nHost: x\r\n${round % 4 === 2 ? 'Content-Length: 9\r\n' : ''}\r\n`,
          sent,
        ),
      );
      if (round % 4 < 2) await once(socket, 'data');
      socket.resetAndDestroy();
    };
    const before = await server.vitalSigns();
    for (let round = 0; round < 200; round++) await vanish(round);
    await expect
      .poll(async () => (await server.vitalSigns()).openFiles)
      .toBeLessThanOrEqual(before.openFiles + 2);

    const [hash, upload] = [createHash('sha256'), open(server.port, '/app/', { method: 'PUT' })];
    const download = await responseTo(open(server.port, '/app/1024').end());
    const [answer] = await Promise.all([
      answerTo(upload),
      pipeline(
        download.on('data', (chunk) => hash.update(chunk)),
        upload,
      ),
    ]);
    expect(answer.text).toBe(`${hash.digest('hex')} ${2 ** 30}`);
    expect(
      Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${server.child.pid}/status`, 'utf8'))![1]) / 1024,
    ).toBeLessThan(400);
  },
);
