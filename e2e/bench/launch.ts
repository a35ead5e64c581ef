/** From starting Electron to a painted window, which for the studio shows the running server's address. */
import path from 'node:path';
import { projectRoot, writeFiles } from '../support/files';
import { sandboxSwitches } from '../window/support/studio';
import { useDisplay } from './support/display';
import { inTurns, millisecondsOf } from './support/measuring';
import { makeFullHome, startForBench } from './support/ours';
import { compareTimes, type Benchmark } from './support/results';

/** Loaded into both apps. A test driver would add its own start to each, and so flatter the slower. */
const PROBE = `// The studio would take this file for one to deploy.
process.argv.splice(process.argv.indexOf('-r'), 2);
require('electron').app.on('web-contents-created', (_event, page) =>
  page.once('dom-ready', async () => {
    await page.executeJavaScript(\`new Promise(function look(done) {
      requestAnimationFrame(() => (document.querySelector('[role=status] a') ? setTimeout(done) : look(done)));
    })\`);
    console.log('The window is usable');
  }),
);`;

const EMPTY_APP = {
  'package.json': JSON.stringify({ name: 'empty', productName: 'Empty', version: '1.0.0', main: 'main.js' }),
  'main.js': `const { app, BrowserWindow } = require('electron');
    app.whenReady().then(() => new BrowserWindow({ width: 1280, height: 800 }).loadFile('index.html'));`,
  'index.html': '<p role="status"><a>Empty</a></p>',
};

export const launch: Benchmark = async (bench) => {
  const { folder } = bench;
  const electron = await useDisplay(bench);
  const probe = path.join(writeFiles(folder, { 'probe.cjs': PROBE }), 'probe.cjs');
  const open =
    (profile: string, ...args: string[]) =>
    async () => {
      const switches = [...sandboxSwitches, `--user-data-dir=${path.join(folder, profile)}`, '-r', probe];
      let app!: ReturnType<typeof startForBench>;
      const taken = await millisecondsOf(() =>
        (app = startForBench(bench, electron, [...switches, ...args])).untilPrinted(/The window is usable/),
      );
      await app.stop();
      return taken;
    };
  const times = await inTurns(
    { rounds: 11, warmUps: 2 },
    {
      ours: open('our-profile', projectRoot, '--home', makeFullHome(folder)),
      empty: open('empty-profile', writeFiles(path.join(folder, 'empty'), EMPTY_APP)),
    },
  );
  return [compareTimes('Launch to a usable window', times.ours, 'an empty window', times.empty, 1.4)];
};
