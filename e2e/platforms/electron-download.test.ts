import { expect, onTestFinished, test, vi } from 'vitest';
import { findElectronBinary } from '../../electron/find-binary';
import { folderNamed } from '../support/scratch';

/** Fails as Electron's package does: the download's stack first, and then an error that says nothing. */
const FAILING = `console.error('TypeError: fetch failed, proxy ' + process.env.ELECTRON_GET_USE_PROXY + '\\n    at download');
  throw new Error('Electron failed to install correctly.');`;

test.for([
  ['', 'undefined'],
  ['http://127.0.0.1:3128', 'true'],
])("with HTTPS_PROXY '%s', a failed download of Electron gives its own reason", ([proxy, isUsed]) => {
  for (const name of ['https_proxy', 'HTTP_PROXY', 'http_proxy', 'ELECTRON_GET_USE_PROXY'])
    vi.stubEnv(name, undefined);
  vi.stubEnv('HTTPS_PROXY', proxy);
  onTestFinished(() => void vi.unstubAllEnvs());
  const project = folderNamed('project', { 'node_modules/electron/index.js': FAILING });
  expect(findElectronBinary(project)).toEqual({ reason: `TypeError: fetch failed, proxy ${isUsed}` });
});
