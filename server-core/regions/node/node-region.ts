import { rm } from 'node:fs/promises';
import path from 'node:path';
import type { Identity } from '../../api/application';
import { failure, type Failure } from '../../api/failure';
import { message, type Evidence, type Message } from '../../api/message';
import { newSocketPath } from '../../support/sockets';
import { unlessAborted } from '../../support/waiting';
import { SupervisedProcess, type OutputListener } from '../supervised-process';
import { isAgentReport, SETTINGS_VARIABLE, type AgentSettings } from './agent/protocol';
import { BundleRegion, type BundleRegionSpec } from './bundle-region';
import { findNodeRuntime, inheritedEnvironment, type NodeRuntime } from './runtime';
import { tidyOutput } from './tidy-output';

const STOP_GRACE_MS = 5000;

export interface RegionSpec extends Pick<Identity, 'name' | 'version'> {
  readonly root: string;
  readonly script: string;
  readonly args: readonly string[];
  readonly nodeOptions: readonly string[];
  readonly env: Readonly<Record<string, string>>;
  readonly servesHttp: boolean;
  readonly onOutput: OutputListener;
}

export interface Endpoint {
  readonly socketPath: string;
  readonly isTls: boolean;
}

export interface Region {
  /** Absent for a worker. */
  readonly endpoint?: Endpoint;
  /** Says why, once the process is gone. */
  readonly ended: Promise<Message>;
  stop(hurry?: AbortSignal): Promise<void>;
}

export interface NodeRegionOptions {
  readonly agent: string;
  readonly bundleHost: string;
  readonly socketFolder: string;
  /** 0 is no limit. */
  readonly startTimeoutSeconds: number;
}

/** Starts applications, each in a process of its own. */
export class NodeRegions {
  private runtime?: Promise<NodeRuntime>;

  constructor(private readonly options: NodeRegionOptions) {}

  async startBundleRegion(spec: BundleRegionSpec): Promise<BundleRegion> {
    return new BundleRegion(await (this.runtime ??= findNodeRuntime()), this.options.bundleHost, spec);
  }

  newSocketPath(): string {
    return newSocketPath(this.options.socketFolder);
  }

  /** Returns once the app is ready. If it throws, no process is left. */
  async start(spec: RegionSpec, signal: AbortSignal): Promise<Region> {
    const { agent, startTimeoutSeconds } = this.options;
    const runtime = await (this.runtime ??= findNodeRuntime());
    const application = spec.name;
    const socketPath = spec.servesHttp ? this.newSocketPath() : undefined;
    let thrown: string | undefined;
    let markReady: (isTls: boolean) => void;
    let markFailed: (error: Failure) => void;
    const ready = new Promise<boolean>((resolve, reject) => ([markReady, markFailed] = [resolve, reject]));

    const child = new SupervisedProcess({
      command: runtime.command,
      args: ['--require', agent, ...spec.nodeOptions, spec.script, ...spec.args],
      cwd: spec.root,
      env: { ...environmentOf(spec, { socketPath, corePid: process.pid }), ...runtime.env },
      onOutput: spec.onOutput,
      onMessage(report) {
        if (!isAgentReport(report)) return;
        if (report.dmStudio === 'ready') markReady(report.isTls);
        else thrown = tidyOutput(report.reason, spec.root);
      },
    });
    const stop = async (graceMs: number, hurry?: AbortSignal): Promise<void> => {
      await child.stop(graceMs, hurry);
      if (socketPath && process.platform !== 'win32') await rm(socketPath, { force: true });
    };

    const evidence = (reason = thrown): Evidence => ({ reason, detail: tidyOutput(child.output, spec.root) });
    void child.ended.then(({ status }) =>
      markFailed(
        thrown === undefined
          ? failure('SPDE3031E', { application, status }, evidence())
          : failure('SPDE3030E', { application }, evidence()),
      ),
    );
    const timeOut = (): void =>
      markFailed(
        failure('SPDE0040E', { module: application }, evidence(`It had ${startTimeoutSeconds} seconds.`)),
      );
    const timer = startTimeoutSeconds > 0 ? setTimeout(timeOut, startTimeoutSeconds * 1000) : undefined;
    try {
      const isTls = await unlessAborted(ready, signal);
      return {
        endpoint: socketPath === undefined ? undefined : { socketPath, isTls },
        ended: child.ended.then(({ status }) => message('SPDE3032E', { application, status }, evidence())),
        stop: (hurry) => stop(STOP_GRACE_MS, hurry),
      };
    } catch (error) {
      await stop(0);
      throw error;
    } finally {
      clearTimeout(timer);
    }
  }
}

/** What the app would see under `npm start`. */
function environmentOf({ name, version, root, env }: RegionSpec, settings: AgentSettings): NodeJS.ProcessEnv {
  const inherited = inheritedEnvironment();
  const pathVariable = Object.keys(inherited).find((variable) => variable.toUpperCase() === 'PATH') ?? 'PATH';
  return {
    ...inherited,
    [pathVariable]: [path.join(root, 'node_modules', '.bin'), inherited[pathVariable] ?? []]
      .flat()
      .join(path.delimiter),
    PWD: root,
    npm_package_name: name,
    npm_package_version: version,
    ...env,
    [SETTINGS_VARIABLE]: JSON.stringify(settings),
  };
}
