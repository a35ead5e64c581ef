import { spawn, type ChildProcessWithoutNullStreams } from 'node:child_process';
import { realpath } from 'node:fs/promises';
import os from 'node:os';
import path from 'node:path';
import { createInterface } from 'node:readline';
import pLimit from 'p-limit';
import { parseCoordinates, type Coordinates } from '../maven/coordinates';
import { userSettingsFile } from '../maven/settings';
import { isAtRiskAsArgument, pathForJava } from '../regions/jvm/java-paths';
import { isFile } from '../support/files';
import { findProgram } from '../support/find-program';
import { unlessAborted } from '../support/waiting';
import { prepareTool, type Tool, type ToolContext } from './prepare-tool';

const KEPT_OUTPUT_CHARACTERS = 500;

export interface Dependencies {
  /** The compile and runtime dependencies, transitively, at the versions that Maven would choose. */
  readonly runtime: readonly Coordinates[];
  /** The POM's own provided and optional dependencies. */
  readonly others: readonly Coordinates[];
  /** Why each dependency that is left out could not be read. */
  readonly faults: readonly string[];
}

type WrittenDependencies = Record<keyof Dependencies, readonly string[]>;

/** A file in the local repository, or why there is none. */
export type Resolved = { readonly file: string } | { readonly fault: string };

interface Answer {
  readonly downloading?: string;
  readonly result?: unknown;
  readonly error?: string;
}

/** Maven's own resolver, in a process that lives until `close`. `resources/tools/maven` is the other end. */
export class MavenResolver {
  private readonly inTurn = pLimit(1);
  private readonly lines: AsyncIterator<string, undefined>;
  private readonly ended: Promise<unknown>;
  private output = '';

  private constructor(
    private readonly child: ChildProcessWithoutNullStreams,
    private readonly context: ToolContext,
  ) {
    this.lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
    const keep = (text: unknown): void =>
      void (this.output = (this.output + String(text)).slice(-KEPT_OUTPUT_CHARACTERS));
    child.on('error', keep).stderr.on('data', keep);
    // A request to a process that has died fails for want of an answer.
    child.stdin.on('error', () => undefined);
    this.ended = new Promise((resolve) => child.once('close', resolve));
  }

  static async start(context: ToolContext): Promise<MavenResolver> {
    const tool = await prepareTool('maven', context);
    const child = spawn(tool.command, await argumentsOf(tool), { cwd: tool.cwd, windowsHide: true });
    return new MavenResolver(child, context);
  }

  /** Takes a published artifact, or the path of a POM. */
  async dependenciesOf(source: Coordinates | string): Promise<Dependencies> {
    const { runtime, others, faults } = await (typeof source === 'string'
      ? this.ask<WrittenDependencies>('dependenciesIn', [source])
      : this.ask<WrittenDependencies>('dependenciesOf', [inFull(source)]));
    const read = (texts: readonly string[]): Coordinates[] =>
      texts.flatMap((text) => parseCoordinates(text) ?? []);
    return { runtime: read(runtime), others: read(others), faults };
  }

  /** Downloads the artifacts into the local repository. The results are in the same order. */
  resolve(artifacts: readonly Coordinates[]): Promise<Resolved[]> {
    return this.ask('resolve', artifacts.map(inFull));
  }

  releaseOf({ groupId, artifactId }: Coordinates): Promise<string> {
    return this.ask('releaseOf', [`${groupId}:${artifactId}`]);
  }

  async close(): Promise<void> {
    this.child.kill();
    await this.ended;
  }

  private ask<Result>(method: string, args: readonly string[]): Promise<Result> {
    const { signal, onProgress } = this.context;
    return this.inTurn(async () => {
      this.child.stdin.write(`${JSON.stringify({ method, arguments: args })}\n`);
      for (;;) {
        const { value: line } = await unlessAborted(this.lines.next(), signal);
        if (line === undefined) {
          await this.ended;
          throw new Error(`Its process has ended. ${this.output.trim()}`);
        }
        // An option in MAVEN_OPTS may make the JVM itself print to standard output.
        if (!line.startsWith('{')) continue;
        const { downloading, result, error } = JSON.parse(line) as Answer;
        if (error !== undefined) throw new Error(error);
        if (downloading === undefined) return result as Result;
        onProgress(`Maven is downloading ${downloading}`);
      }
    });
  }
}

function inFull({ groupId, artifactId, version, extension, classifier }: Coordinates): string {
  return [groupId, artifactId, version, extension, ...(classifier ? [classifier] : [])].join(':');
}

/** MAVEN_OPTS is where people name a trust store for their company's repository. */
async function argumentsOf({ args, cwd }: Tool): Promise<string[]> {
  const options = process.env.MAVEN_OPTS?.match(/\S+/g) ?? [];
  // Java finds the user's folder by itself too, though without regard to HOME or USERPROFILE.
  const home = isAtRiskAsArgument(os.homedir()) ? [] : [`-Duser.home=${os.homedir()}`];
  const settingsFiles = [userSettingsFile(), ...(await findGlobalSettings())];
  return [...options, ...home, ...args, ...settingsFiles.map((file) => pathForJava(file, cwd))];
}

/** The settings in the installed Maven's own folder, if there is one. */
async function findGlobalSettings(): Promise<string[]> {
  const maven = await findProgram('mvn');
  const file = maven && path.join(await realpath(maven), '..', '..', 'conf', 'settings.xml');
  return file && (await isFile(file)) ? [file] : [];
}
