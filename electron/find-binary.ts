import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';

/**
 * The path of Electron's binary, which its package downloads on first use. The package is loaded in another
 * process, because it answers a failed download with pages of stack.
 */
export function findElectronBinary(projectRoot: string): string | undefined {
  const { stdout } = spawnSync(process.execPath, ['-p', "require('electron')"], {
    cwd: projectRoot,
    encoding: 'utf8',
  });
  const binary = stdout.trim().split('\n').at(-1);
  return binary && existsSync(binary) ? binary : undefined;
}
