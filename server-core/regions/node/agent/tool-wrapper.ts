/** Runs the command in its arguments, such as npm, so that it ends with the core as a region does. */
import spawn from 'cross-spawn';
import { IN_SHELL } from './protocol';
import { superviseRegion, takeSettings } from './supervision';

const shell = process.argv[2] === IN_SHELL;
const [command = '', ...args] = process.argv.slice(shell ? 3 : 2);
superviseRegion(takeSettings().watchdogSettings);
const { status, error } = spawn.sync(command, args, { stdio: 'inherit', windowsHide: true, shell });
if (error) console.error(error.message);
process.exitCode = status ?? 1;
