import { readdirSync } from 'node:fs';
import path from 'node:path';
import { expect } from 'vitest';
import { valueOf } from '../../../server-core/api/failure';
import { writeFiles } from '../../support/files';
import { deployerConfig, makeHome } from '../../support/home';
import { scratch } from '../../support/scratch';
import { startKillableServer } from './kills';
import { ledgerApp, order, readLedger } from './ledger';

/**
 * Gives a function that has an app write, changes it, has the server killed at a step, and checks that every write is
 * there after the recovery. An undeployed app is deployed again for that.
 */
export async function prepareHandoverKills(change: 'redeploy' | 'rollback' | 'undeploy') {
  const folder = path.join(scratch(), 'shop');
  const home = makeHome(scratch(), deployerConfig({ settleSeconds: 0, spareRegion: false }));
  let server = await startKillableServer(home);
  const call = async (method: string, params: object) =>
    valueOf((await server.order({ method, params }))!.outcome);
  let editions = 0;
  const nextEdition = () => ({ path: writeFiles(folder, ledgerApp(++editions)) });

  /** Every attempt starts from the same state, and so takes the same steps. */
  return async function attempt(dieAt?: string) {
    await call('deploy', nextEdition());
    await order(server.port, 'tea');
    if (change === 'rollback') await call('deploy', nextEdition());
    await order(server.port, 'milk');
    const [method, params] = change === 'redeploy' ? ['deploy', nextEdition()] : [change, { name: 'shop' }];
    const reply = await server.order({ method, params, dieAt });
    await server.kill();

    server = await startKillableServer(home);
    if (((await call('listApplications', {})) as []).length === 0) await call('deploy', nextEdition());
    const { orders, log, installer } = await readLedger(server.port);
    expect({ orders, log, installer }, `after a kill at ${dieAt}`).toEqual({
      orders: ['tea', 'milk'],
      log: ['tea', 'milk'],
    });
    const { ownFiles } = (await call('getData', { name: 'shop' })) as { ownFiles: { path: string } };
    expect(readdirSync(ownFiles.path, { recursive: true }).sort()).toEqual(
      ['db.json', 'package.json', 'server.js', 'uploads', path.join('uploads', 'log.txt')].sort(),
    );
    await call('undeploy', { name: 'shop', deleteData: true });
    return reply;
  };
}
