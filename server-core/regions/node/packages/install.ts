/** Runs a package manager's install in a work copy. */
import { existsSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import path from 'node:path';
import which from 'which';
import { failure } from '../../../api/failure';
import { message, type Message } from '../../../api/message';
import { portablePath } from '../../../support/files';
import { tidyOutput } from '../tidy-output';
import type { Toolchain } from '../toolchain';
import { findBlockedScripts } from './blocked-scripts';
import { withInstallManifests, type ManifestRules } from './install-manifests';

export interface InstallRequest extends ManifestRules {
  readonly application: string;
  readonly toolchain: Toolchain;
  /** The folders of the workspace's members that the application needs, itself included. */
  readonly needed?: readonly string[];
  readonly allowsScripts?: boolean;
  readonly onOutput?: (line: string) => void;
}

/** Follows the lock file if there is one. Gives a warning if the manager has blocked install scripts. */
export async function installPackages(request: InstallRequest): Promise<Message | undefined> {
  const { application, root, manager, toolchain, allowsScripts, onOutput } = request;
  const tool = manager.name;
  if (!(await which(tool, { path: toolchain.searchPath, nothrow: true })))
    throw failure('SPDE3034E', { application }, { reason: `There is no ${tool} on the PATH.` });
  // Without a lock file, Berry takes the folder for a part of any project above it.
  if (manager.dialect === 'berry') await writeFile(path.join(root, 'yarn.lock'), '', { flag: 'a' });
  const env = {
    npm_config_update_notifier: 'false',
    // A script that sets up Git hooks must not find a repository above the server's home.
    HUSKY: '0',
    GIT_CEILING_DIRECTORIES: path.dirname(root),
    ...(allowsScripts && { npm_config_dangerously_allow_all_scripts: 'true', YARN_ENABLE_SCRIPTS: 'true' }),
  };
  const lines: string[] = [];
  const onLine = (line: string): void => {
    lines.push(line);
    onOutput?.(tidyOutput(line, root));
  };
  onOutput?.(`$ ${tool} install`);
  const { succeeded, status, output } = await withInstallManifests(request, () =>
    toolchain.run([tool, 'install', ...optionsOf(request)], { cwd: root, env, onOutput: onLine }),
  );
  if (!succeeded)
    throw failure(
      'SPDE3034E',
      { application },
      { reason: `${tool} ended with ${status}.`, detail: withoutNoise(output, root) },
    );
  const packages = (await findBlockedScripts(manager, root, lines)).join(', ');
  return packages ? message('SPDE3177W', { application, tool, packages }) : undefined;
}

/** A lock file that is behind its package.json is brought up to date, as it is in a terminal. */
function optionsOf({
  manager,
  root,
  needed = [],
  includesDev = false,
  allowsScripts,
}: InstallRequest): string[] {
  const members = needed.map((folder) => `./${portablePath(root, folder)}`);
  switch (manager.dialect) {
    case 'pnpm':
      return [
        includesDev ? '--prod=false' : '--prod',
        '--no-frozen-lockfile',
        '--reporter=append-only',
        '--config.confirmModulesPurge=false',
        '--config.strictDepBuilds=false',
        ...(allowsScripts ? ['--config.dangerouslyAllowAllBuilds=true'] : []),
        ...(existsSync(path.join(root, 'pnpm-workspace.yaml')) ? [] : ['--ignore-workspace']),
        ...(members.length > 0 ? ['.', ...members] : []).map((member) => `--filter=${member}`),
      ];
    case 'yarn':
      return [`--production=${String(!includesDev)}`, '--non-interactive', '--ignore-engines'];
    case 'berry':
      return [];
    default:
      return [
        includesDev ? '--include=dev' : '--omit=dev',
        '--no-save',
        '--no-audit',
        '--no-fund',
        '--loglevel=warn',
        ...members.flatMap((member) => [`--workspace=${member}`, '--include-workspace-root']),
      ];
  }
}

function withoutNoise(output: string, root: string): string {
  return tidyOutput(output, root).replace(/^npm warn (deprecated|EBADENGINE|Unknown \w+ config).*\n/gim, '');
}
