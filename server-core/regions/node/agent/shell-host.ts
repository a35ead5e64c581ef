/** The program of a region whose start only a shell can run. Its argument is the command line. */
import { spawn } from 'node:child_process';
import { constants } from 'node:os';

const shell = spawn(process.argv[2] ?? '', {
  shell: true,
  stdio: ['ignore', 'pipe', 'pipe'],
  windowsHide: true,
});
shell.stdout.pipe(process.stdout);
shell.stderr.pipe(process.stderr);
// The signal reaches the whole group. A shell ends at once, and the pipes stay open until the server has finished too.
process.on('SIGTERM', () => undefined);
shell.on(
  'close',
  (code, signal) => (process.exitCode = code ?? 128 + (signal ? constants.signals[signal] : 0)),
);
