import path from 'node:path';
import { expect, test } from 'vitest';
import { valueOf } from '../../server-core/api/failure';
import { makeHome } from '../support/home';
import { ask } from '../support/http';
import { folderNamed, scratch } from '../support/scratch';
import { spawnProbedServer } from '../support/spawned-server';
import { counting, filesOldestFirst, runIn } from './support/numbered-lines';

test(
  "a flood of output loses no line, and the core's memory stays bounded",
  { timeout: 180_000, skip: process.platform === 'win32' },
  async () => {
    const home = makeHome(scratch());
    const server = await spawnProbedServer(home);
    valueOf(await server.call('deploy', { path: folderNamed('counter', counting) }));
    await ask(server.port, '/counter/100000');
    const before = await server.vitalSigns();

    const during = [];
    for (let burst = 0; burst < 7; burst++) {
      const [, { bytes }] = await Promise.all([
        ask(server.port, '/counter/200000'),
        ask(server.port, '/').then(server.vitalSigns),
      ]);
      during.push(bytes, (await server.vitalSigns()).bytes);
    }
    await server.cli('stop');
    // The lines come to over 100 MB, so a core that queued them would be several times its size.
    expect(Math.max(...during) / before.bytes).toBeLessThan(1.5);
    for (const name of ['', 'counter-1.0.0']) {
      const folder = path.join(home, 'serviceability/trace', name);
      expect([runIn(folder), filesOldestFirst(folder).length]).toEqual([{ first: 0, count: 1_500_000 }, 2]);
    }
  },
);
