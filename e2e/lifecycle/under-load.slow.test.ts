import { readdirSync, readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { valueOf } from '../../server-core/api/failure';
import { writeFiles } from '../support/files';
import { makeHome } from '../support/home';
import { ask } from '../support/http';
import { isRunning } from '../support/machine';
import { fileNamed, scratch } from '../support/scratch';
import { spawnProbedServer } from '../support/spawned-server';
import { CONNECTIONS, moduleApp, startTraffic, webBundle } from './support/traffic';

function sizeOf(folder: string) {
  const files = readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .map((name) => path.join(folder, name))
    .filter((file) => statSync(file, { throwIfNoEntry: false })?.isFile());
  // A file list has times whose fractions differ in length.
  const bytesOf = (file: string) =>
    path.basename(file) === 'files.json'
      ? readFileSync(file, 'utf8').replace(/("mtimeMs":\d+)\.\d+/g, '$1').length
      : statSync(file).size;
  return { files: files.length, bytes: files.reduce((sum, file) => sum + bytesOf(file), 0) };
}

test.for([
  { kind: 'a Node app', filesOf: moduleApp },
  { kind: 'a web bundle', filesOf: webBundle },
])(
  '50 redeploys of $kind under load fail no request, run none twice and leak nothing',
  { timeout: 300_000, skip: process.platform === 'win32' },
  async ({ filesOf }) => {
    const home = makeHome(scratch());
    const server = await spawnProbedServer(home);
    const [folder, ledger] = [path.join(scratch(), 'shop'), fileNamed('ledger', '')];
    let deployed = 0;
    const deploy = async (edition: number) => {
      valueOf(await server.call('deploy', { path: writeFiles(folder, filesOf(edition, ledger)) }));
      deployed = edition;
    };

    const orders: string[] = [];
    const readings = [];
    await deploy(0);
    for (const last of [25, 50]) {
      const { tally, sockets, stop } = startTraffic(server.port, () => deployed);
      while (deployed < last) {
        await expect.poll(() => tally.newest).toBe(deployed);
        await deploy(deployed + 1);
      }
      await stop();
      expect([tally.faults, sockets.size]).toEqual([[], CONNECTIONS]);
      orders.push(...tally.orders);

      const { pid } = (await ask(server.port, '/shop/')).json();
      await expect.poll(() => [...tally.pids].filter((each) => each !== pid && isRunning(each))).toEqual([]);
      await expect.poll(() => readdirSync(path.join(home, 'work/deployer/revisions'))).toHaveLength(5);
      // A restart drops the idle connections to the app, whose number depends on the traffic's timing.
      valueOf(await server.call('stopApplication', { name: 'shop' }));
      valueOf(await server.call('startApplication', { name: 'shop' }));
      readings.push({ ...(await server.vitalSigns()), work: sizeOf(path.join(home, 'work')) });
    }

    expect(readFileSync(ledger, 'utf8').trim().split('\n').sort()).toEqual(orders.sort());
    const [half, whole] = readings;
    expect(whole.openFiles).toBeLessThanOrEqual(half.openFiles);
    expect(whole.bytes / half.bytes).toBeLessThan(1.05);
    expect(whole.work).toEqual(half.work);
  },
);
