import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import which from 'which';

const OLDEST_USABLE_MAJOR = 18;
/** Variables that `npm start` sets about dm Studio itself, or that would mislead a child about its role. */
const OUR_OWN_VARIABLES =
  /^(npm_(package_|lifecycle_|command$|config_local_prefix$)|NODE_CHANNEL_|NODE_UNIQUE_ID$|ELECTRON_)/i;

export interface NodeExecutable {
  readonly command: string;
  readonly env: Readonly<Record<string, string>>;
}

export function inheritedEnvironment(): NodeJS.ProcessEnv {
  return Object.fromEntries(Object.entries(process.env).filter(([name]) => !OUR_OWN_VARIABLES.test(name)));
}

/** The user's node where there is one, because their native add-ons were built for it; else Electron's. */
export async function findNodeExecutable(): Promise<NodeExecutable> {
  if (!process.versions.electron) return { command: process.execPath, env: {} };
  const command = await findUsersNode();
  if (command) return { command, env: {} };
  return { command: process.execPath, env: { ELECTRON_RUN_AS_NODE: '1', ELECTRON_NO_ASAR: '1' } };
}

/** Asks for the real binary, because what is on the PATH may be a version manager's shim. */
async function findUsersNode(): Promise<string | undefined> {
  const question = `parseInt(process.versions.node) >= ${OLDEST_USABLE_MAJOR} ? process.execPath : ''`;
  try {
    const options = { env: inheritedEnvironment(), timeout: 5000, windowsHide: true };
    return (
      (await promisify(execFile)(await which('node'), ['-p', question], options)).stdout.trim() || undefined
    );
  } catch {
    return undefined;
  }
}
