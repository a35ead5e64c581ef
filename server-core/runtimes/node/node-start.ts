import path from 'node:path';
import { Failure, failure } from '../../api/failure';
import { message } from '../../api/message';
import { hasEndedEarly } from '../../api/problem-checks';
import {
  describeMissing,
  findDefaultScripts,
  findEntryPoint,
  namesPackage,
  type EntryPoint,
  type InstalledApp,
} from '../../artifacts/node/entry-points';
import { frameworkOf } from '../../artifacts/node/frameworks';
import { lookupOf } from '../../artifacts/node/installed-package';
import { readPackageJson, scriptVariablesOf } from '../../artifacts/node/package-json';
import { occursInSources } from '../../artifacts/node/source-search';
import { planStart } from '../../artifacts/node/start-plan';
import { NPM_START, type Command } from '../../artifacts/node/start-script';
import type { AppRegion, RegionSpec } from '../../regions/node/app-region';
import { OLDEST_USABLE_MAJOR } from '../../regions/node/executable';
import type { NodeRegions } from '../../regions/node/node-region';
import { addFetchedManager } from '../../regions/node/packages/obtain';
import { heapOptionFor } from '../../regions/node/region-process';
import { Toolchain } from '../../regions/node/toolchain';
import type { Trace } from '../../serviceability/trace';
import { findUnusedPort } from '../../support/ports';
import { findRoot } from '../common/root-folder';
import type { StartContext } from '../runtime';
import type { NodeSpec } from './node-spec';
import { runSteps } from './start-steps';

export interface NodeServices {
  readonly regions: NodeRegions;
  readonly trace: Trace;
  /** 0 is no limit. */
  readonly startTimeoutSeconds: number;
}

const READS_PORT = /env(\.PORT\b|\[['"]PORT['"]\])|\bPORT\b[^\n]{0,200}\}\s*=\s*process\.env/;

/** One start of a Node app: the steps before its server, and then each command that may be that server. */
export class NodeStart {
  /** The first failure of a command that was passed over. */
  private earlyEnd?: Failure;

  private constructor(
    private readonly spec: NodeSpec,
    readonly app: InstalledApp,
    readonly toolchain: Toolchain,
    private readonly ports: RegionSpec['ports'],
    private readonly context: StartContext,
    private readonly services: NodeServices,
  ) {}

  /** Sets up the environment that the app would get from `npm start`, with a port and its data folder. */
  static async open(spec: NodeSpec, context: StartContext, services: NodeServices): Promise<NodeStart> {
    const { application, settings, revision, signal } = context;
    const folder = await findRoot(spec.root, context);
    const manifest = await readPackageJson(folder, context);
    const app = { folder, manifest, lookup: lookupOf(folder, revision.content) };
    const [given, spare] = spec.servesHttp ? await Promise.all([findUnusedPort(), findUnusedPort()]) : [];
    const env = {
      ...(given && { PORT: String(given) }),
      ...frameworkOf(manifest)?.env,
      ...(settings.start === undefined && spec.env),
      ...settings.env,
      ...scriptVariablesOf({ ...manifest, ...application }),
      DM_DATA_DIR: context.dataDirectory,
    };
    const toolchain = await Toolchain.open(services.regions, {
      requirements: spec.nodeVersions,
      env,
      signal,
    });
    addFetchedManager(toolchain, spec.packageManager);
    toolchain.addToolsOf(app.lookup);
    return new NodeStart(
      spec,
      app,
      toolchain,
      given && spare ? { given, spare } : undefined,
      context,
      services,
    );
  }

  async run(): Promise<AppRegion> {
    const { spec, app, toolchain, context } = this;
    const commandLine = context.settings.start ?? spec.start;
    const isOlder = commandLine === undefined;
    const { steps, servers } = await planStart(commandLine ?? NPM_START, app, toolchain.env, {
      avoidsShell: isOlder,
    });
    const due = isOlder ? [] : steps.filter(({ text }) => !spec.buildSteps?.includes(text));
    await runSteps(due, { ...this.services, app, toolchain, context });

    const last = servers.at(-1);
    const namesScript = last?.program === 'node' && !namesPackage(last.args[0]);
    const defaults = namesScript || context.settings.start ? [] : await findDefaultScripts(app);
    // For tools such as `fastify start` the main module never listens, so an older revision goes on to the tool.
    const hasMain = app.manifest.main && defaults[0]?.startsWith(path.resolve(app.folder, app.manifest.main));
    const main = isOlder && last?.program !== 'node' && hasMain ? defaults.splice(0, 1) : [];
    const region =
      (await this.tryScripts(main, last)) ??
      (await this.tryCommands(servers)) ??
      (await this.tryScripts(last?.program === 'node' ? [] : defaults, last));
    if (region) return region;
    throw (
      this.earlyEnd ??
      failure('SPDE3006E', { application: context.application.name }, { reason: this.describeNoEntry(last) })
    );
  }

  private async tryCommands(commands: readonly Command[]): Promise<AppRegion | undefined> {
    for (const command of commands) {
      const entry = await findEntryPoint(command, this.app, this.toolchain.searchPath);
      const isLast = command === commands.at(-1);
      if (!entry && !isLast) this.warnOfSkipped(command);
      try {
        if (entry) return await this.startRegion(entry);
      } catch (error) {
        // A script that threw or hung was the application; one that merely ended may have been a step or a library.
        if (!(error instanceof Failure) || !hasEndedEarly(error.problem)) throw error;
        const mayGoOn = command.mayFail || error.problem.inserts.status === 'exit code 0';
        if (!isLast && !mayGoOn) throw error;
        if (isLast) this.earlyEnd = error;
      }
    }
    return undefined;
  }

  /** `replaced` is the command that should have been the server. */
  private async tryScripts(
    scripts: readonly string[],
    replaced: Command | undefined,
  ): Promise<AppRegion | undefined> {
    for (const script of scripts) {
      const text = `node ${JSON.stringify(path.relative(this.app.folder, script))}`;
      try {
        const region = await this.startRegion({
          text,
          script,
          args: [],
          nodeOptions: [],
          env: replaced?.env ?? {},
        });
        if (replaced && this.spec.start) this.warnOfSkipped(replaced);
        return region;
      } catch (error) {
        if (!(error instanceof Failure) || this.context.signal.aborted) throw error;
        // The failure of the start script says more than that of a file which was only tried in its place.
        if (!hasEndedEarly(error.problem)) throw replaced && this.earlyEnd ? this.earlyEnd : error;
        if (!this.earlyEnd?.problem.reason) this.earlyEnd = error;
      }
    }
    return undefined;
  }

  private startRegion(entry: EntryPoint): Promise<AppRegion> {
    const { app, toolchain, ports, context, services } = this;
    const { application, settings, signal, dataDirectory } = context;
    const { name, version } = application;
    const { memoryLimitMb } = settings;
    const env: NodeJS.ProcessEnv = { ...toolchain.env, ...entry.env, DM_DATA_DIR: dataDirectory };
    const { script, args, nodeOptions } = entry;
    const isDirect = script !== undefined && parseInt(toolchain.node.version) >= OLDEST_USABLE_MAJOR;
    // The watchdog sees only its own process, so below a shell the limit is one on each heap.
    if (!isDirect && memoryLimitMb)
      env.NODE_OPTIONS = `${env.NODE_OPTIONS ?? ''} ${heapOptionFor(memoryLimitMb)}`;
    return services.regions.start(
      {
        name,
        version,
        root: app.folder,
        ...(isDirect
          ? { node: toolchain.node, script, args, nodeOptions }
          : { args: [entry.text], nodeOptions: [] }),
        env,
        memoryLimitMb,
        ports,
        expectsPort: async () => /\bPORT\b/.test(entry.text) || occursInSources(app.folder, READS_PORT),
        onOutput: services.trace.of({ name, version }).print,
      },
      signal,
    );
  }

  private warnOfSkipped(command: Command): void {
    const { earlyEnd, context } = this;
    const reason = earlyEnd
      ? `It ended with ${earlyEnd.problem.inserts.status ?? ''} and did not listen.`
      : `It runs ${describeMissing(command)}.`;
    const inserts = { application: context.application.name, step: command.text };
    context.warn(message('SPDE3175W', inserts, { reason, detail: earlyEnd?.problem.detail }));
  }

  private describeNoEntry(command: Command | undefined): string {
    const { main } = this.app.manifest;
    if (command && !(command.program === 'node' && namesPackage(command.args[0])))
      return `Its start ${this.context.settings.start ? 'command' : 'script'} runs ${describeMissing(command)}.`;
    return main
      ? `Its main file '${main}' is not there.`
      : 'It has no start script, and no server.js or index.js.';
  }
}
