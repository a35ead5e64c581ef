/** Runs the command in its arguments, such as npm, so that it ends with the core as a region does. */
import spawn from 'cross-spawn';
import { superviseRegion, takeSettings } from './supervision';

const [command = '', ...args] = process.argv.slice(2);
superviseRegion(takeSettings().watchdogSettings);
const { status, error } = spawn.sync(command, args, { stdio: 'inherit', windowsHide: true });
if (error) console.error(error.message);
process.exitCode = status ?? 1;
