import { chmodSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { SupervisedProcess } from '../../server-core/regions/supervised-process';
import { platformOf } from '../../server-core/support/platform';
import { runProgram } from '../../server-core/support/run-program';
import { isRunning } from '../support/machine';
import { actAs } from '../support/platform';
import { folderNamed } from '../support/scratch';

const FOR_EVER = 'console.log(String(process.pid)); setInterval(() => {}, 1000)';

function endWithTest(pid: number) {
  onTestFinished(() => void (isRunning(pid) && process.kill(pid, 'SIGKILL')));
  return pid;
}

test('a tool is over when it ends, although a process that it left holds its output open', async () => {
  const script = `const daemon = require('node:child_process').spawn(process.execPath,
      ['-e', 'setInterval(() => {}, 1000)'], { stdio: 'inherit', detached: true });
    daemon.unref();
    console.log(String(daemon.pid));`;
  let daemon = 0;
  onTestFinished(() => void (daemon && process.kill(daemon)));
  const result = await runProgram(process.execPath, ['-e', script], {
    signal: new AbortController().signal,
    onLine: (line) => (daemon = Number(line)),
  });
  expect(result).toEqual({ succeeded: true, output: String(daemon) });
});

describe.skipIf(process.platform === 'win32').for([
  ['is missing', undefined],
  ['fails', '#!/bin/sh\nexit 1'],
  ['hangs', '#!/bin/sh\nexec /bin/sleep 60'],
])('as on Windows, where taskkill %s', ([, script]) => {
  function actAsWindows() {
    const bin = folderNamed('bin', script ? { taskkill: script } : {});
    if (script) chmodSync(path.join(bin, 'taskkill'), 0o755);
    vi.stubEnv('PATH', bin);
    onTestFinished(() => void vi.unstubAllEnvs());
    actAs(platformOf('win32'));
  }

  test('a stop ends the process', async () => {
    actAsWindows();
    const child = new SupervisedProcess({ command: process.execPath, args: ['-e', FOR_EVER] });
    const pid = endWithTest(child.pid!);
    await child.stop(0);
    expect(isRunning(pid)).toBe(false);
  });

  test('a tool that is cancelled ends', async () => {
    actAsWindows();
    const cancel = new AbortController();
    let pid = 0;
    const onLine = (line: string) => {
      pid = Number(line);
      cancel.abort(new Error('cancelled'));
    };
    await expect(
      runProgram(process.execPath, ['-e', FOR_EVER], { signal: cancel.signal, onLine }),
    ).rejects.toThrow('cancelled');
    endWithTest(pid);
    await expect.poll(() => isRunning(pid)).toBe(false);
  });
});
