import { realpath } from 'node:fs/promises';
import path from 'node:path';
import { isFile, isInside } from '../../support/files';
import type { Contents } from '../contents/contents';
import { readInstalledPackage } from './installed-package';
import type { NodePackage } from './package-json';
import { readStartScript, type StartCommand } from './start-script';

export interface EntryPoint {
  readonly script: string;
  readonly args: readonly string[];
  readonly nodeOptions: readonly string[];
  readonly env: Readonly<Record<string, string>>;
}

const SCRIPT_SUFFIXES = ['', '.js', '.cjs', '.mjs', '/index.js'];
/** npm falls back on server.js, and Node on index.js. `npm init` writes a `main` that may not exist. */
const FALLBACK_SCRIPTS = ['server.js', 'index.js'];

/**
 * The ways to start an app, best first: the script that `scripts.start` gives to node; else `main`, and then
 * the tool that `scripts.start` names, since for tools such as `fastify start` the main module never listens.
 */
export async function findEntryPoints(root: string, manifest: NodePackage): Promise<EntryPoint[]> {
  const command = readStartScript(manifest.scripts);
  const [script, ...args] = command?.program === 'node' ? command.args : [];
  const base = { nodeOptions: command?.nodeOptions ?? [], env: command?.env ?? {} };
  const tool = command && command.program !== 'node' ? await findTool(root, manifest, command) : undefined;
  const defaults = [manifest.main ?? [], tool ? [] : FALLBACK_SCRIPTS].flat();
  const isExplicit = script !== undefined && path.normalize(script).replace(/[\\/]$/, '') !== '.';
  const own = await firstScript(root, isExplicit ? [script] : defaults);
  return [
    ...(own ? [{ ...base, script: own, args }] : []),
    ...(tool && command ? [{ ...base, script: tool, args: command.args }] : []),
  ];
}

/** True if a package with no start script has an entry point all the same. */
export async function hasDefaultScript(contents: Contents, { main }: NodePackage): Promise<boolean> {
  for (const name of [main ?? [], FALLBACK_SCRIPTS].flat())
    for (const suffix of SCRIPT_SUFFIXES)
      if (await contents.has(path.posix.normalize(name + suffix))) return true;
  return false;
}

/** Says what was looked for, when there is no entry point. */
export function describeMissingEntry(manifest: NodePackage): string {
  const command = readStartScript(manifest.scripts);
  if (command?.program === 'node' && command.args[0])
    return `Its start script runs '${command.args[0]}', which is not there.`;
  if (command && command.program !== 'node')
    return `Its start script runs '${command.program}', which none of its dependencies provides.`;
  return manifest.main
    ? `Its main file '${manifest.main}' is not there.`
    : 'It has no server.js or index.js.';
}

async function firstScript(root: string, names: readonly string[]): Promise<string | undefined> {
  for (const name of names) {
    for (const suffix of SCRIPT_SUFFIXES) {
      const file = path.resolve(root, name + suffix);
      if (isInside(root, file) && (await isFile(file))) return file;
    }
  }
  return undefined;
}

async function findTool(
  root: string,
  manifest: NodePackage,
  { program }: StartCommand,
): Promise<string | undefined> {
  for (const name of [...Object.keys(manifest.dependencies), program]) {
    const installed = await readInstalledPackage(root, name);
    const script = installed?.programs.get(path.basename(program));
    if (script && (await isFile(script))) return realpath(script);
  }
  return undefined;
}
