/** `npm start`: opens the window if it can, and otherwise says why and runs the server without one. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { parseDesktopArguments } from '../server-core/cli/options';
import { builtRoot } from '../server-core/support/installation';
import { findElectronBinary } from './find-binary';

const SIGNALS = ['SIGINT', 'SIGTERM'] as const;
const DOWNLOAD_HINT =
  'Behind a proxy, set HTTPS_PROXY, which turns on ELECTRON_GET_USE_PROXY. To use a mirror, set ELECTRON_MIRROR.';

type Attempt = { readonly status: number } | { readonly whyNot: string };

async function launch(args: readonly string[]): Promise<number> {
  const options = parseDesktopArguments(args);
  const attempt = await tryWindow(args);
  if ('status' in attempt) return attempt.status;
  console.log(`${attempt.whyNot}, so dm Studio runs without a window.`);
  const { runInForeground } = await import('../server-core/cli/foreground');
  return runInForeground(options, 'in place of the window', options.files);
}

async function tryWindow(args: readonly string[]): Promise<Attempt> {
  if (process.platform === 'linux' && !process.env.DISPLAY && !process.env.WAYLAND_DISPLAY) {
    return { whyNot: 'There is no display' };
  }
  console.log('Opening dm Studio. The first start downloads Electron.');
  const search = findElectronBinary(builtRoot());
  if (search.binary === undefined) {
    console.log(`${search.reason}\n${DOWNLOAD_HINT}`);
    return { whyNot: 'There is no Electron binary and it could not be downloaded' };
  }

  // Chromium refuses to start as root with its sandbox on.
  const switches = process.getuid?.() === 0 ? ['--no-sandbox'] : [];
  // Electron takes --debug for a retired option of Node's, and exits.
  const forwarded = args.map((arg) => arg.replace(/^--debug(?==|$)/, '-debug'));
  const child = spawn(search.binary, [...switches, builtRoot(), ...forwarded], {
    stdio: ['inherit', 'inherit', 'inherit', 'ipc'],
    // Editors built on Electron leave this set in their terminals, which would turn ours into plain Node.
    env: { ...process.env, ELECTRON_RUN_AS_NODE: undefined },
  });
  const seen = { window: false, signal: false };
  child.once('message', () => (seen.window = true));
  const passOn = (signal: NodeJS.Signals): void => {
    seen.signal = true;
    child.kill(signal);
  };
  for (const signal of SIGNALS) process.on(signal, passOn);
  const [status] = (await once(child, 'exit').catch(() => [1])) as [number | null];
  for (const signal of SIGNALS) process.off(signal, passOn);
  // A missing system library, a dead display or a forbidden sandbox ends Electron before it has a window.
  const neverOpened = !seen.window && !seen.signal && status !== 0;
  return neverOpened ? { whyNot: 'Electron could not open a window here' } : { status: status ?? 1 };
}

void launch(process.argv.slice(2)).then((status) => (process.exitCode = status));
