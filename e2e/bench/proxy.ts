/** The share of its speed that a small Express app keeps behind the container and behind nginx, each with its access log on. */
import path from 'node:path';
import { nodeApp, requireOwn } from '../support/apps';
import { writeFiles } from '../support/files';
import { freePort } from '../support/http';
import { compareRates, rateAt, startNginx } from './support/load';
import { first200, inTurns } from './support/measuring';
import { startForBench, startOurs } from './support/ours';
import type { Benchmark } from './support/results';

const ORDER = '/orders/17';

const APP = `${requireOwn('express')}()
  .get('/orders/:id', (request, response) => response.json({ id: request.params.id, items: ['tea', 'pot'], total: 12.5 }))
  .listen(Number(process.argv[2]), '127.0.0.1');`;

export const proxy: Benchmark = async (bench) => {
  const app = writeFiles(path.join(bench.folder, 'shop'), nodeApp('shop', APP));
  const startApp = async () => {
    const port = await freePort();
    startForBench(bench, process.execPath, [app, String(port)]);
    await first200(port, ORDER);
    return port;
  };
  // A process each: one that served two contestants would be warmer than ours, and rest less between turns.
  const [directPort, nginxPort] = [await startApp(), await startNginx(bench, await startApp())];
  const ours = await startOurs(bench);
  await Promise.all([ours.deploy(app), first200(nginxPort, ORDER)]);

  const rates = await inTurns(
    { rounds: 31, warmUps: 6 },
    {
      nginx: rateAt(nginxPort, ORDER),
      direct: rateAt(directPort, ORDER),
      ours: rateAt(ours.port, `/shop${ORDER}`),
    },
  );
  return [
    { ...compareRates('Proxied requests', rates.ours, 'direct', rates.direct), atLeast: 0.9 },
    compareRates('Proxied requests', rates.ours, 'nginx', rates.nginx),
  ];
};
