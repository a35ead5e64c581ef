import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';

const PROXY_VARIABLES = ['HTTPS_PROXY', 'https_proxy', 'HTTP_PROXY', 'http_proxy'];

export type BinarySearch = { readonly binary: string } | { readonly binary?: never; readonly reason: string };

/**
 * Finds Electron's binary, which its package downloads on first use. The package is loaded in another
 * process, because it answers a failed download with pages of stack.
 */
export function findElectronBinary(projectRoot: string): BinarySearch {
  const hasProxy = PROXY_VARIABLES.some((name) => process.env[name]);
  const { stdout, stderr } = spawnSync(process.execPath, ['-p', "require('electron')"], {
    cwd: projectRoot,
    encoding: 'utf8',
    // The downloader ignores a proxy unless it is told to use it.
    env: { ...(hasProxy && { ELECTRON_GET_USE_PROXY: 'true' }), ...process.env },
  });
  const binary = stdout.trim().split('\n').at(-1);
  if (binary && existsSync(binary)) return { binary };
  // The first error is the download's own. The later ones only say that it failed.
  const error = /^\w*Error\b.*/m.exec(stderr)?.[0];
  return { reason: error ?? (stderr.trim().split('\n', 1).join() || `There is no file '${binary ?? ''}'.`) };
}
