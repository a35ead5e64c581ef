import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, openSync, readFileSync, rmSync } from 'node:fs';
import path from 'node:path';
import { makeTemporaryFolder } from '../../support/files';

export type Wine = Awaited<ReturnType<typeof openWine>>;

/** A new Windows 10 in a temporary folder. Its processes are its own, so `close` can end them all. */
export async function openWine() {
  const root = makeTemporaryFolder();
  const prefix = path.join(root, 'prefix');
  const driveC = path.join(prefix, 'drive_c');
  const env = {
    PATH: process.env.PATH,
    HOME: root,
    LC_ALL: 'C.UTF-8',
    WINEPREFIX: prefix,
    WINEDEBUG: '-all',
    // Without these, Wine offers to download .NET and a browser, and adds itself to the desktop's menus.
    WINEDLLOVERRIDES: 'mscoree,mshtml=;winemenubuilder.exe=d',
  };
  let count = 0;

  function start(args: string[], variables: Record<string, string> = {}) {
    // Node for Windows can't write to a Unix pipe.
    const file = path.join(root, `output-${++count}`);
    const descriptor = openSync(file, 'a');
    const child = spawn('wine', args, {
      cwd: root,
      env: { ...env, ...variables },
      stdio: ['ignore', descriptor, descriptor],
    });
    closeSync(descriptor);
    const output = () => readFileSync(file, 'utf8');
    return { output, ended: once(child, 'exit').then(([status]) => ({ status, output: output() })) };
  }

  function endPrograms() {
    for (const option of ['--kill', '--wait']) spawnSync('wineserver', [option], { env });
  }

  function close() {
    endPrograms();
    rmSync(root, { recursive: true, force: true, maxRetries: 5 });
  }

  const { status, output } = await start(['winecfg', '-v', 'win10']).ended;
  if (status !== 0) {
    close();
    throw new Error(`Wine did not start:\n${output}`);
  }
  return {
    driveC,
    start,
    endPrograms,
    close,
    /** What Windows calls a file of this machine. */
    pathOf: (file: string) =>
      (file.startsWith(driveC) ? `C:${file.slice(driveC.length)}` : `Z:${file}`).replaceAll('/', '\\'),
    /** The Nodes and Javas that are running. */
    async programs() {
      const { output } = await start(['wmic', 'process', 'get', 'name']).ended;
      // The list is in UTF-16.
      return output.replaceAll('\0', '').match(/\b(node|java)\.exe/g) ?? [];
    },
  };
}
