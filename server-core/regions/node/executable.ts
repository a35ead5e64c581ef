import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { findProgram } from '../../support/find-program';

/** The agent runs on no older Node. */
export const OLDEST_USABLE_MAJOR = 18;
/** Variables that `npm start` sets about dm Studio itself, or that would mislead a child about its role. */
const OUR_OWN_VARIABLES =
  /^(npm_(package_|lifecycle_|command$|config_local_prefix$)|NODE_CHANNEL_|NODE_UNIQUE_ID$|ELECTRON_)/i;

export interface NodeExecutable {
  readonly command: string;
  readonly version: string;
  readonly env: Readonly<Record<string, string>>;
}

export function inheritedEnvironment(): NodeJS.ProcessEnv {
  return Object.fromEntries(Object.entries(process.env).filter(([name]) => !OUR_OWN_VARIABLES.test(name)));
}

/** The user's node where there is one, because their native add-ons were built for it; else Electron's. */
export async function findNodeExecutable(): Promise<NodeExecutable> {
  const own = { command: process.execPath, version: process.versions.node };
  if (!process.versions.electron) return { ...own, env: {} };
  const command = await findProgram('node');
  const users = command ? await askNode(command) : undefined;
  if (users && parseInt(users.version) >= OLDEST_USABLE_MAJOR) return users;
  return { ...own, env: { ELECTRON_RUN_AS_NODE: '1', ELECTRON_NO_ASAR: '1' } };
}

/** Asks for the real binary, because the command may be a version manager's shim. */
export async function askNode(command: string): Promise<NodeExecutable | undefined> {
  const question = 'process.versions.node + " " + process.execPath';
  try {
    const options = { env: inheritedEnvironment(), timeout: 5000, windowsHide: true };
    const { stdout } = await promisify(execFile)(command, ['-p', question], options);
    const [, version, binary] = /^(\d+\.\d+\.\d+)\S* (.+)$/m.exec(stdout) ?? [];
    return version && binary ? { command: binary, version, env: {} } : undefined;
  } catch {
    return undefined;
  }
}
