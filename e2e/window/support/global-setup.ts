import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import type { FullConfig } from '@playwright/test';
import { findElectronBinary } from '../../../electron/find-binary';
import { projectRoot } from '../../support/files';
import { findProgram, skipBecause } from '../../support/machine';
import { standInElectron } from './stand-in/stand-in';

/** Finds an Electron and a display, and leaves them, or the reason why not, in the workers' environment. */
export default async function globalSetup({ workers }: Pick<FullConfig, 'workers'>) {
  // The tests choose the app's PATH, whatever the user's profile says.
  process.env.DM_STUDIO_NO_LOGIN_SHELL = '1';
  const needsXvfb = process.platform === 'linux' && !process.env.DISPLAY;
  if (needsXvfb && !findProgram('Xvfb'))
    return skipWindowTests('there is no display, and Xvfb is not on the PATH');

  const canUseStandIn = process.platform === 'linux' && process.arch === 'x64';
  const electron =
    findElectronBinary(projectRoot).binary ?? (canUseStandIn ? await standInElectron() : undefined);
  if (!electron) return skipWindowTests("Electron's binary could not be downloaded");
  const env = { ...process.env, ELECTRON_RUN_AS_NODE: '1' };
  const { status, stdout, stderr } = spawnSync(electron, ['-p', 'process.versions.electron'], {
    env,
    encoding: 'utf8',
  });
  if (status !== 0) return skipWindowTests(`Electron lacks a system library: ${stderr.trim()}`);
  console.log(`Using Electron ${stdout.trim()}`);
  process.env.TEST_ELECTRON = electron;
  if (!needsXvfb) return undefined;
  const screens = await Promise.all(Array.from({ length: workers }, startXvfb));
  process.env.TEST_DISPLAYS = screens.map(({ display }) => display).join();
  return () => Promise.all(screens.map(({ stop }) => stop()));
}

function skipWindowTests(reason: string) {
  process.env.TEST_SKIP_WINDOW = skipBecause(reason);
}

async function startXvfb() {
  const xvfb = spawn(
    'Xvfb',
    ['-displayfd', '1', '-screen', '0', '1440x900x24', '-nolisten', 'tcp', '-noreset'],
    {
      stdio: ['ignore', 'pipe', 'ignore'],
    },
  );
  const exited = once(xvfb, 'exit');
  const failed = exited.then(([status]) => Promise.reject(new Error(`Xvfb ended with ${status}`)));
  const [display] = await Promise.race([once(xvfb.stdout, 'data'), failed]);
  return { display: `:${String(display).trim()}`, stop: () => (xvfb.kill(), exited) };
}
