/** From starting a server that holds a WAR to the first answer of the WAR's JSP. */
import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { zipOf } from '../support/files';
import { untilClassesArchived } from './support/class-archive';
import { first200, inTurns } from './support/measuring';
import { startOurs } from './support/ours';
import { installTomcat, TOMCAT } from './support/peers';
import { compareTimes, type Benchmark } from './support/results';

export const restart: Benchmark = async (bench) => {
  const [first, tomcat] = [await startOurs(bench), await installTomcat(bench)];
  const war = path.join(tomcat.webapps, 'shop.war');
  writeFileSync(war, await zipOf({ 'index.jsp': '<%= "tea" %> for ${1 + 1}' }, {}, { compress: true }));
  await first.deploy(war);
  await first200(first.port, '/shop/');
  await untilClassesArchived(first.home);
  await first.stop();

  // Each server is asked once it says that it has started, since polling would take a core from the one that answers 503.
  const timed = (start: () => Promise<{ port: number; stop(): Promise<void> }>) => async () => {
    const begun = performance.now();
    const server = await start();
    await first200(server.port, '/shop/');
    const taken = performance.now() - begun;
    await server.stop();
    return taken;
  };
  const times = await inTurns(
    { rounds: 11 },
    {
      ours: timed(() => startOurs(bench, first.home)),
      tomcat: timed(async () => ({ ...(await tomcat.start()), port: tomcat.port })),
    },
  );
  return [compareTimes("Server's restart to a JSP's first 200", times.ours, TOMCAT.name, times.tomcat, 0.6)];
};
