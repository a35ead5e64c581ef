/**
 * Makes `npm install --global <git URL>` work. npm passes `--global` on to the install that is meant to
 * prepare its temporary clone. So the clone gets no build tools, and the real package's folder becomes a link
 * to the clone, which is then deleted. This script is JavaScript since nothing is installed yet.
 */
import { execFileSync } from 'node:child_process';
import { existsSync, lstatSync, mkdirSync, realpathSync, unlinkSync } from 'node:fs';
import path from 'node:path';

const { npm_config_global: isGlobal, npm_config_global_prefix: prefix, npm_execpath: npm } = process.env;
const clone = realpathSync('.');

if (isGlobal === 'true' && path.basename(clone).startsWith('git-clone')) {
  const place = path.join(prefix, process.platform === 'win32' ? '' : 'lib', 'node_modules', 'dm-studio');
  if (lstatSync(place, { throwIfNoEntry: false })?.isSymbolicLink() && realpathSync(place) === clone) {
    unlinkSync(place);
    mkdirSync(place);
  }
  const options = ['--global=false', '--prefix', clone, '--include=dev', '--ignore-scripts'];
  if (!existsSync('node_modules'))
    execFileSync(process.execPath, [npm, 'ci', ...options], { stdio: 'inherit' });
}
