/** Finds the file or the shell command that a package's command stands for. */
import { chmod, realpath } from 'node:fs/promises';
import path from 'node:path';
import which from 'which';
import { isFile, isInside, readHead } from '../../support/files';
import type { Contents } from '../contents/contents';
import { withoutScope } from '../context-path';
import { isDevelopmentServer } from './frameworks';
import { findInstalledPackage, programsOf } from './installed-package';
import { allDependenciesOf, type NodePackage, type Package } from './package-json';
import type { Command } from './start-script';

export interface EntryPoint extends Pick<Command, 'text' | 'args' | 'nodeOptions' | 'env'> {
  /** Absent if a shell is to run `text`. */
  readonly script?: string;
}

/** A package, and the folders whose node_modules it sees. */
export interface InstalledApp extends Package {
  readonly lookup: readonly string[];
}

const SCRIPT_SUFFIXES = ['', '.js', '.cjs', '.mjs', '/index.js'];
/** npm falls back on server.js, and Node on index.js. `npm init` writes a `main` that may not exist. */
const FALLBACK_SCRIPTS = ['server.js', 'index.js'];
const SHELL_BUILTIN = /^(echo|exit|true|test|\[|:|mkdir|rmdir|copy|del|if)$/;

/** `undefined` if the command's script or tool is missing. `searchPath` is where a shell would look for the tool. */
export async function findEntryPoint(
  command: Command,
  app: InstalledApp,
  searchPath: string,
): Promise<EntryPoint | undefined> {
  const { program, args, missingScript } = command;
  if (missingScript) return undefined;
  if (program === undefined) return command;
  if (program === 'node') {
    const script = await firstScript(
      app,
      namesPackage(args[0]) ? defaultScriptsOf(app.manifest) : args.slice(0, 1),
    );
    return script === undefined ? undefined : { ...command, script, args: args.slice(1) };
  }
  const file = await findTool(program, app);
  if (file !== undefined && (await isJavaScript(file))) return { ...command, script: file };
  // A script that has been through a zip, or through Windows, may have lost its mode.
  if (file !== undefined) return chmod(file, 0o755).then(() => command);
  return !isDevelopmentServer(command) && (await canShellRun(command, app.folder, searchPath))
    ? command
    : undefined;
}

/** False if the command's script or tool is missing. A command with npx can run, since npx fetches its tool. */
export async function canShellRun(
  { program, text, missingScript }: Command,
  folder: string,
  searchPath: string,
): Promise<boolean> {
  if (missingScript) return false;
  if (program === undefined || SHELL_BUILTIN.test(program) || /(^|\s)npx\s/.test(text)) return true;
  if (/[\\/]/.test(program)) return isFile(path.resolve(folder, program));
  return (await which(program, { path: searchPath, nothrow: true })) !== null;
}

/** The scripts to try when no command says how the package starts: `main` or its like, then its own program. */
export async function findDefaultScripts(app: InstalledApp): Promise<string[]> {
  const scripts = [await firstScript(app, defaultScriptsOf(app.manifest)), await findOwnProgram(app)];
  return [...new Set(scripts.flatMap((script) => script ?? []))];
}

/** Of a package's `bin`, the program that has the package's name, or else the first. */
export function findOwnProgram(app: InstalledApp): Promise<string | undefined> {
  const { name = '', bin } = app.manifest;
  const programs = programsOf(app.folder, name, bin);
  return firstScript(app, [programs.get(withoutScope(name)) ?? [], ...programs.values()].flat());
}

/** True if a package with no start script has an entry point all the same. */
export async function hasDefaultScript(contents: Contents, manifest: NodePackage): Promise<boolean> {
  for (const name of defaultScriptsOf(manifest))
    for (const file of SCRIPT_SUFFIXES.map((suffix) => path.posix.normalize(name + suffix)))
      if (await contents.has(file)) return true;
  return false;
}

/** Says why a command has no entry point, in words that follow "It runs". */
export function describeMissing({ program = '', args: [script], missingScript }: Command): string {
  if (missingScript) return `the script '${missingScript}', which package.json does not have`;
  if (program === 'node') return `'${script ?? '.'}', which is not there`;
  return /[\\/]/.test(program)
    ? `'${program}', which is not there`
    : `'${program}', which none of its dependencies provides`;
}

/** True for `node .`, and for the nothing that nodemon may be given. */
export function namesPackage(script: string | undefined): boolean {
  return script === undefined || path.normalize(script).replace(/[\\/]$/, '') === '.';
}

function defaultScriptsOf({ main }: NodePackage): string[] {
  return [main ?? [], FALLBACK_SCRIPTS].flat();
}

async function firstScript(
  { folder, lookup }: InstalledApp,
  names: readonly string[],
): Promise<string | undefined> {
  for (const name of names) {
    for (const suffix of SCRIPT_SUFFIXES) {
      const file = path.resolve(folder, name + suffix);
      if (isInside(lookup.at(-1) ?? folder, file) && (await isFile(file))) return file;
    }
  }
  return undefined;
}

/** A file of the package's own, one of its own programs, or a program of a package that it depends on. */
async function findTool(program: string, app: InstalledApp): Promise<string | undefined> {
  const { folder, manifest, lookup } = app;
  const name = path.basename(program);
  const isOwnFile = name !== program && !/^@|node_modules/.test(program);
  if (isOwnFile) return firstScript(app, [program]);
  for (const dependency of [...Object.keys(allDependenciesOf(manifest)), name]) {
    const script = (await findInstalledPackage(lookup, dependency))?.programs.get(name);
    if (script && (await isFile(script))) return realpath(script);
  }
  const own = programsOf(folder, manifest.name ?? '', manifest.bin).get(name);
  return own && firstScript(app, [own]);
}

async function isJavaScript(file: string): Promise<boolean> {
  return /\.[cm]?js$/.test(file) || /^#!.*\bnode\b/.test(await readHead(file, 80));
}
