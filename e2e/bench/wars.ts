/** From handing over a WAR to its first 200, beside Tomcat's two ways of taking one. */
import { copyFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { readFiles, zipOf, type Files } from '../support/files';
import { ask } from '../support/http';
import { compile, servlet, warOf } from '../support/java';
import { first200, inTurns, millisecondsOf } from './support/measuring';
import { startOurs } from './support/ours';
import { installTomcat, TOMCAT } from './support/peers';
import { compareTimes, type Benchmark, type Result } from './support/results';

const PICKUPS = 5;
/** Tomcat looks at its folder this often. */
const TOMCAT_POLL_MS = 10_000;

export const wars: Benchmark = async (bench) => {
  const [ours, tomcat] = [await startOurs(bench), await installTomcat(bench, ['manager'])];
  await tomcat.start();
  const write = async (name: string, files: Files) => {
    const file = path.join(bench.folder, name);
    writeFileSync(file, await zipOf(files, {}, { compress: true }));
    return file;
  };

  const pages = Array.from({ length: 20 }, (_, index) => [`page-${index}.html`, 'tea '.repeat(1000)]);
  const site = await write('site.war', { 'index.html': 'tea', ...Object.fromEntries(pages) });
  const pickUp = (folder: string, port: number, round: number) =>
    millisecondsOf(() => {
      copyFileSync(site, path.join(folder, `site${round}.war`));
      return first200(port, `/site${round}/`);
    });
  const pickups = await inTurns(
    { rounds: PICKUPS },
    {
      ours: (round) => pickUp(path.join(ours.home, 'pickup'), ours.port, round),
      // A round begins just after one of its looks, so these waits spread the copies evenly between two.
      tomcat: async (round) => {
        await sleep((Math.max(0, round - 0.5) / PICKUPS) * TOMCAT_POLL_MS);
        return pickUp(tomcat.webapps, tomcat.port, round);
      },
    },
  );

  const manage = async (command: string) => {
    const { text } = await ask(tomcat.port, `/manager/text/${command}`, { headers: tomcat.login });
    if (!text.startsWith('OK')) throw new Error(`Tomcat's manager answered: ${text}`);
  };
  const deployments = async (measure: string, name: string, files: Files, page: string): Promise<Result> => {
    const war = await write(`${name}.war`, files);
    const timed =
      (port: number, deploy: () => Promise<unknown>, undeploy: () => Promise<unknown>) => async () => {
        const taken = await millisecondsOf(() => deploy().then(() => first200(port, `/${name}/${page}`)));
        await undeploy();
        return taken;
      };
    const times = await inTurns(
      { rounds: 21, warmUps: 10 },
      {
        ours: timed(
          ours.port,
          () => ours.deploy(war),
          () => ours.undeploy(`${name}.war`),
        ),
        tomcat: timed(
          tomcat.port,
          () => manage(`deploy?path=/${name}&war=${encodeURIComponent(pathToFileURL(war).href)}`),
          () => manage(`undeploy?path=/${name}`),
        ),
      },
    );
    return compareTimes(measure, times.ours, 'Tomcat Manager', times.tomcat, 1.25);
  };
  const classes = await compile({ 'shop.Page': servlet('"tea"') });
  const examples = readFiles(path.join(tomcat.setAside, 'examples'));
  return [
    compareTimes('Static WAR, pickup to first 200', pickups.ours, TOMCAT.name, pickups.tomcat, 0.05),
    await deployments('WAR of one servlet, deploy to first 200', 'shop', warOf(classes('shop')), ''),
    await deployments(
      "Tomcat's examples, deploy to first 200",
      'examples',
      examples,
      'servlets/servlet/HelloWorldExample',
    ),
  ];
};
