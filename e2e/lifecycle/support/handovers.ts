import { expect } from 'vitest';
import { writeFiles } from '../../support/files';
import { folderNamed } from '../../support/scratch';
import { startServer, startServerIn } from '../../support/test-server';
import { ledgerApp, order, readLedger, startClients } from './ledger';

/** Redeploys a writing app under load, rolls it back and restarts it, and then restarts the server. */
export async function redeployWhileWriting(redeploys: number) {
  const server = await startServer();
  const folder = folderNamed('shop', ledgerApp(0));
  await server.deploy(folder);
  await order(server.port(), 'first');
  const { tally, stop } = startClients(server.port(), 'POST');
  const untilMoreAreWritten = async () => {
    const before = tally.acknowledged.length;
    await expect.poll(() => tally.acknowledged.length).toBeGreaterThan(before + 10);
  };
  for (let edition = 1; edition <= redeploys; edition++) {
    await untilMoreAreWritten();
    const { handover } = await server.deploy(writeFiles(folder, ledgerApp(edition)));
    expect(handover).toMatchObject({ code: 'SPDE3100I', reason: expect.stringContaining("'db.json'") });
  }
  await untilMoreAreWritten();
  await server.act('rollback', { name: 'shop' });
  await untilMoreAreWritten();
  await server.act('restartApplication', { name: 'shop' });
  await untilMoreAreWritten();
  await stop();
  expect(tally.faults).toEqual([]);
  expect(server.entries.filter(({ code }) => /[EW]$/.test(code ?? ''))).toEqual([]);

  await server.server.stop();
  const { edition, orders, log, installer } = await readLedger((await startServerIn(server.home)).port());
  const expected = ['first', ...tally.acknowledged].sort();
  expect({ edition, orders: orders.sort(), log: log.sort(), installer }).toEqual({
    edition: redeploys - 1,
    orders: expected,
    log: expected,
  });
}
