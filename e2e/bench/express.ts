/** From asking for an Express app, with its own node_modules, to its first 200. */
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { nodeApp } from '../support/apps';
import { writeFiles } from '../support/files';
import { freePort } from '../support/http';
import { cliScript } from '../support/programs';
import { run } from '../support/registry';
import { first200, inTurns, millisecondsOf } from './support/measuring';
import { startForBench, startOurs } from './support/ours';
import { installPm2 } from './support/peers';
import { compareTimes, type Benchmark } from './support/results';

/** The pause before each turn, as between a person's deployments, lets the server replace its spare region. */
const PAUSE_MS = 1500;

const APP = `require('express')()
  .get('/', (request, response) => response.send('tea'))
  .listen(Number(process.argv[2] ?? 3000), '127.0.0.1');`;

export const deployExpress: Benchmark = async (bench) => {
  const app = writeFiles(path.join(bench.folder, 'shop'), nodeApp('shop', APP));
  run('npm', ['install', '--silent', 'express@5'], app);
  const script = path.join(app, 'server.js');
  const [ours, pm2, port] = [await startOurs(bench), await installPm2(bench), await freePort()];

  /** Each turn is a first deployment: nothing is left of the one before. */
  const timed = (work: () => Promise<unknown>, end: () => Promise<unknown>) => async () => {
    await sleep(PAUSE_MS);
    const taken = await millisecondsOf(work);
    await end();
    return taken;
  };
  // A new app serves while it settles, so its first 200 comes before the deployment's end.
  let command: Promise<unknown>;
  const byUs = (deploy: () => Promise<unknown>) =>
    timed(
      () => ((command = deploy()), first200(ours.port, '/shop/')),
      () => command.then(() => ours.undeploy('shop')),
    );
  const node = (...args: string[]) => startForBench(bench, process.execPath, args);
  let alone: ReturnType<typeof node>;
  const times = await inTurns(
    { rounds: 15, warmUps: 2 },
    {
      dropped: byUs(() => ours.deploy(app)),
      node: timed(
        () => ((alone = node(script, String(port))), first200(port, '/')),
        () => alone.stop(),
      ),
      commanded: byUs(() => node(cliScript, 'deploy', app, '--home', ours.home).ended),
      pm2: timed(
        () => ((command = pm2('start', script, '--', String(port))), first200(port, '/')),
        () => command.then(() => pm2('delete', 'all')),
      ),
    },
  );
  return [
    compareTimes('Express app, drop to first 200', times.dropped, 'node app.js', times.node, 1.25),
    compareTimes('Express app, command to first 200', times.commanded, 'pm2 7', times.pm2, 1),
  ];
};
