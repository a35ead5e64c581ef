import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { valueOf } from '../../server-core/api/failure';
import { writeFiles } from '../support/files';
import { makeHome } from '../support/home';
import { fileNamed, scratch } from '../support/scratch';
import { spawnServer } from '../support/spawned-server';
import { CONNECTIONS, moduleApp, startTraffic, webBundle } from './support/traffic';

test.for([
  { kind: 'a Node app', filesOf: moduleApp },
  { kind: 'a web bundle', filesOf: webBundle },
])('a few redeploys of $kind under load fail no request and run none twice', async ({ filesOf }) => {
  const server = await spawnServer(makeHome(scratch()));
  const [folder, ledger] = [path.join(scratch(), 'shop'), fileNamed('ledger', '')];
  const deploy = async (edition: number) =>
    valueOf(await server.call('deploy', { path: writeFiles(folder, filesOf(edition, ledger)) }));

  let deployed = 0;
  await deploy(deployed);
  const { tally, sockets, stop } = startTraffic(server.port, () => deployed);
  await expect.poll(() => tally.newest).toBe(deployed);
  for (const edition of [1, 2, 3]) {
    await deploy(edition);
    deployed = edition;
    await expect.poll(() => tally.newest).toBe(edition);
  }
  await stop();
  expect([tally.faults, sockets.size]).toEqual([[], CONNECTIONS]);
  expect(readFileSync(ledger, 'utf8').trim().split('\n').sort()).toEqual(tally.orders.sort());
});
