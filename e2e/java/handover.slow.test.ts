import { describe, expect, test } from 'vitest';
import { compile, lacksJdk, warOf } from '../support/java';
import { h2Library, LEDGERS } from '../support/java-data';
import { zipNamed } from '../support/scratch';
import { startServer, startServerIn } from '../support/test-server';

const REDEPLOYS = 20;

describe.skipIf(lacksJdk())('a WAR on an H2 file', { timeout: 600_000 }, () => {
  test.for(['eager', 'lazy'])(
    'is redeployed, rolled back and restarted under load, and has each acknowledged write once (%s)',
    async (kind) => {
      const h2 = await h2Library();
      const classes = await compile(LEDGERS, h2);
      const server = await startServer();
      const war = await zipNamed('ledger.war', warOf(classes(kind), h2));
      await server.deploy(war);

      const acknowledged: string[] = [];
      const failures: string[] = [];
      let sent = 0;
      const write = async () => {
        const row = `row${++sent}`;
        const { status, text } = await server
          .ask(`/ledger/?${row}`, { method: 'POST' })
          .catch((error: unknown) => ({ status: 0, text: String(error) }));
        if (status === 200) acknowledged.push(row);
        else failures.push(`${status} ${text}`);
      };
      let isLoading = true;
      const load = Array.from({ length: 4 }, async () => {
        while (isLoading) await write();
      });
      try {
        for (let round = 0; round < REDEPLOYS; round++) {
          await write();
          expect((await server.deploy(war)).handover).toBeDefined();
        }
        await server.act('rollback', { name: 'ledger.war' });
        await write();
        await server.act('restartApplication', { name: 'ledger.war' });
        await write();
      } finally {
        isLoading = false;
        await Promise.all(load);
      }
      await server.server.stop();

      const rows = await (await startServerIn(server.home)).text('/ledger/');
      expect(failures).toEqual([]);
      expect(rows.split(' ').sort()).toEqual(acknowledged.sort());
    },
  );
});
