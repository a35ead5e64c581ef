/** Measures the time that 5 GB of data adds to a redeploy by handover, in the data folder and beside the application's code. */
import path from 'node:path';
import { httpApp } from '../support/apps';
import { writeFiles } from '../support/files';
import { ask } from '../support/http';
import { inTurns, millisecondsOf } from './support/measuring';
import { startOurs } from './support/ours';
import { compareTimes, type Benchmark } from './support/results';

const FILES = 5000;

/** Adds sparse files of 1 MB up to `count`, and a line to a log so that a handover is needed. Answers how many it has. */
const storing = (folder: string, count: number): string => `(request, response) => {
  const [fs, folder] = [require('node:fs'), ${folder}];
  fs.appendFileSync('log.txt', 'asked\\n');
  fs.mkdirSync(folder, { recursive: true });
  const found = fs.readdirSync(folder).length;
  for (let index = found; index < ${count}; index++) {
    fs.writeFileSync(folder + '/' + index, '');
    fs.truncateSync(folder + '/' + index, 2 ** 20);
  }
  response.end(String(found));
}`;

export const handover: Benchmark = async (bench) => {
  const ours = await startOurs(bench);
  const redeploying = async (name: string, folder: string, count: number) => {
    const app = writeFiles(path.join(bench.folder, name), httpApp(name, storing(folder, count)));
    await ours.deploy(app);
    await ask(ours.port, `/${name}/`);
    return async (): Promise<number> => {
      const taken = await millisecondsOf(async () => {
        if (!(await ours.deploy(app)).handover) throw new Error(`'${name}' was not replaced by handover.`);
      });
      const { text } = await ask(ours.port, `/${name}/`);
      if (Number(text) !== count) throw new Error(`'${name}' has ${text} of its ${count} files.`);
      return taken;
    };
  };
  const times = await inTurns(
    { rounds: 9 },
    {
      none: await redeploying('none', "'uploads'", 0),
      apart: await redeploying('apart', 'process.env.DM_DATA_DIR', FILES),
      beside: await redeploying('beside', "'uploads'", FILES),
    },
  );
  return [
    compareTimes('Handover, 5 GB in the data folder', times.apart, 'no data', times.none, 1.25),
    compareTimes("Handover, 5 GB in the app's own folder", times.beside, 'no data', times.none),
  ];
};
