import path from 'node:path';
import satisfies from 'semver/functions/satisfies';
import { isInside } from '../../support/files';
import type { OutputListener } from '../supervised-process';
import { IN_SHELL } from './agent/protocol';
import { inheritedEnvironment, type NodeExecutable } from './executable';
import { findInstalledNode } from './installed-nodes';
import type { NodeRegions, RunResult } from './node-region';

interface Requirement {
  readonly range: string;
  readonly file: string;
}

export interface ToolchainOptions {
  /** The versions of Node that the project asks for, the most exact first. */
  readonly requirements?: readonly Requirement[];
  /** The application's own variables. */
  readonly env?: Readonly<Record<string, string>>;
  readonly signal: AbortSignal;
}

export interface RunOptions {
  readonly cwd: string;
  readonly env?: NodeJS.ProcessEnv;
  readonly onOutput?: OutputListener;
  /** Ends the run sooner than the toolchain's own signal. */
  readonly signal?: AbortSignal;
}

/** The Node that a project runs on, and the environment in which its install, its build and its start all run. */
export class Toolchain {
  readonly env: NodeJS.ProcessEnv;
  private readonly pathVariable: string;

  private constructor(
    private readonly regions: NodeRegions,
    readonly node: NodeExecutable,
    /** A requirement that no installed Node meets. */
    readonly unmet: Requirement | undefined,
    private readonly options: ToolchainOptions,
  ) {
    this.env = { ...inheritedEnvironment(), ...options.env };
    this.pathVariable = Object.keys(this.env).find((name) => name.toUpperCase() === 'PATH') ?? 'PATH';
    this.env[this.pathVariable] = this.searchPath
      .split(path.delimiter)
      .filter((folder) => !holdsServersTools(folder))
      .join(path.delimiter);
  }

  static async open(regions: NodeRegions, options: ToolchainOptions): Promise<Toolchain> {
    const { requirements = [] } = options;
    const usual = await regions.findExecutable();
    let matching: NodeExecutable | undefined;
    for (const { range } of requirements)
      matching ??= satisfies(usual.version, range) ? usual : await findInstalledNode(range);
    const node = matching ?? usual;
    const unmet = requirements.slice(0, 1).find(({ range }) => !satisfies(node.version, range));
    const toolchain = new Toolchain(regions, node, unmet, options);
    if (node !== usual) Object.assign(toolchain.env, toolchain.pathWith([path.dirname(node.command)]));
    return toolchain;
  }

  get searchPath(): string {
    return this.env[this.pathVariable] ?? '';
  }

  /** A sentence for any failure, since the wrong Node may be its cause. */
  get versionRemark(): string | undefined {
    const { unmet, node } = this;
    return unmet && `It asks for Node ${unmet.range} in ${unmet.file}, and ran on Node ${node.version}.`;
  }

  /** Puts the programs of the packages in these folders on the PATH, as npm does for a script. */
  addToolsOf(folders: readonly string[]): void {
    Object.assign(this.env, this.pathWithToolsOf(folders));
  }

  /** The variable that does the same for one run. */
  pathWithToolsOf(folders: readonly string[]): NodeJS.ProcessEnv {
    return this.pathWith(folders.map((folder) => path.join(folder, 'node_modules', '.bin')));
  }

  /** Runs a program with its arguments, or a command line in a shell, to its end. Throws only if it is cancelled. */
  async run(command: string | readonly string[], options: RunOptions): Promise<RunResult> {
    const { cwd, env, onOutput, signal = this.options.signal } = options;
    const commandLine = typeof command === 'string' ? [IN_SHELL, command] : command;
    return this.regions.runTool(commandLine, { cwd, env: { ...this.env, ...env }, onOutput, signal });
  }

  private pathWith(folders: readonly string[]): NodeJS.ProcessEnv {
    return { [this.pathVariable]: [...folders, this.searchPath].filter(Boolean).join(path.delimiter) };
  }
}

/** If npm has started the server, it has put the server's own development tools on the PATH. They are no app's. */
function holdsServersTools(folder: string): boolean {
  const prefix = process.env.npm_config_local_prefix;
  const isTools = folder.endsWith(path.join('node_modules', '.bin'));
  return isTools && prefix !== undefined && isInside(path.resolve(folder, '../..'), prefix);
}
