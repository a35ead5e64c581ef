/** An app that is opened from the desktop lacks the PATH and JAVA_HOME that the user's shell profile sets. */
import path from 'node:path';
import { platform } from './platform';
import { waitAtMost } from './waiting';

/** A profile may wait for input for ever. */
const SHELL_MS = 10_000;
/** The variables that lead to the tools and their downloads. Others may hold secrets that dumps would not hide. */
const TOOL_VARIABLE =
  /^((JAVA|M2|MAVEN|GRADLE|GRADLE_USER|VOLTA|PNPM)_HOME|(NVM|FNM|ASDF_DATA|MISE_DATA)_DIR|N_PREFIX|NODE_EXTRA_CA_CERTS|(HTTPS?|NO)_PROXY)$/i;

let read: (() => Promise<void>) | undefined;

/** Has `toolVariablesReady` ask the login shell, unless this process has a shell's variables already. */
export function useLoginShell(): void {
  const { TERM = 'dumb', DM_STUDIO_NO_LOGIN_SHELL } = process.env;
  // A desktop session may hand down the console's TERM.
  const isFromTerminal = !['', 'dumb', 'linux'].includes(TERM);
  if (!platform.hasLoginShell || isFromTerminal || DM_STUDIO_NO_LOGIN_SHELL) return;
  let reading: Promise<void> | undefined;
  read = () => (reading ??= waitAtMost(adoptShellVariables(), SHELL_MS));
}

/** Await this before looking for a program. The first call starts the shell. Never rejects. */
export async function toolVariablesReady(): Promise<void> {
  await read?.();
}

async function adoptShellVariables(): Promise<void> {
  const { shellEnv } = await import('shell-env');
  // With no shell named, the library falls back on zsh and bash, for a shell that does not speak POSIX.
  const { PATH, ...others } = await shellEnv(process.env.SHELL).catch(() => shellEnv());
  const folders = [PATH, process.env.PATH].flatMap((list) => (list ? list.split(path.delimiter) : []));
  process.env.PATH = [...new Set(folders)].join(path.delimiter);
  for (const [name, value] of Object.entries(others))
    if (TOOL_VARIABLE.test(name)) process.env[name] ??= value;
}
