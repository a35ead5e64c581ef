import { writeFile } from 'node:fs/promises';
import path from 'node:path';
import which from 'which';
import { failure } from '../../api/failure';
import { readText } from '../../support/text';
import { unlessAborted } from '../../support/waiting';
import { inheritedEnvironment } from './executable';
import type { NodeRegions } from './node-region';

/** Scripts that prepare a checkout (git hooks, builds) with development tools, which a deployment lacks. */
const CHECKOUT_SCRIPTS = ['prepublish', 'preprepare', 'prepare', 'postprepare'];

/** Installs an app's production dependencies into its work copy. npm follows a lock file if there is one. */
export async function installDependencies(
  root: string,
  application: string,
  regions: NodeRegions,
  signal: AbortSignal,
): Promise<void> {
  const command = await which('npm', { nothrow: true });
  if (!command) throw failure('SPDE3034E', { application }, { reason: 'There is no npm on the PATH.' });

  const file = path.join(root, 'package.json');
  const original = await readText(file);
  await writeFile(file, forDeployment(original));
  const options = ['--omit=dev', '--no-save', '--no-audit', '--no-fund', '--loglevel=error'];
  const npm = await regions.startTool([command, 'install', '--prefix', root, ...options], root, {
    ...inheritedEnvironment(),
    npm_config_update_notifier: 'false',
  });
  try {
    const { succeeded, status } = await unlessAborted(npm.ended, signal);
    if (!succeeded)
      throw failure(
        'SPDE3034E',
        { application },
        { reason: `npm ended with ${status}.`, detail: npm.output },
      );
  } finally {
    await npm.stop(0);
    await writeFile(file, original);
  }
}

/**
 * Drops the checkout scripts and the development dependencies. npm resolves those even when it omits them,
 * and one that it can't find would fail the install.
 */
function forDeployment(packageJson: string): string {
  const manifest = JSON.parse(packageJson) as { scripts?: object | null };
  const scripts = Object.entries(manifest.scripts ?? {}).filter(([name]) => !CHECKOUT_SCRIPTS.includes(name));
  return JSON.stringify({ ...manifest, scripts: Object.fromEntries(scripts), devDependencies: undefined });
}
