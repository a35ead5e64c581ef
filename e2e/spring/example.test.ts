import { expect, test } from 'vitest';
import { lacksJdk } from '../support/java';
import { fileNamed } from '../support/scratch';
import { startServer } from '../support/test-server';

test.skipIf(lacksJdk())(
  'the Ferry example serves its form from a Spring service, and follows its configuration',
  { timeout: 300_000 },
  async () => {
    const server = await startServer();
    const example = (await server.act('listExamples', {})).find(({ title }) => title === 'Ferry')!;
    expect((await server.deploy(example.path)).warnings ?? []).toEqual([]);
    const headers = { 'content-type': 'application/x-www-form-urlencoded' };
    await server.ask('/ferry/', { method: 'POST', headers, body: 'passenger=Zo%C3%AB<b>' });
    expect(await server.text('/ferry/')).toMatch(/Gull Island[^]*Free seats: 11[^]*<li>Zoë&lt;b&gt;</);

    await server.deploy(fileNamed('ferry.route.properties', 'route=Upriver\nseats=3'));
    await expect.poll(() => server.text('/ferry/')).toMatch(/Upriver[^]*Free seats: 2/);
    await server.undeploy('ferry.route');
    await expect.poll(() => server.text('/ferry/')).toMatch(/Gull Island[^]*Free seats: 11/);
  },
);
