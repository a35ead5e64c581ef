import { message, type Evidence, type Message } from '../../api/message';
import type { RunSettings } from '../../api/run-settings';
import { SupervisedProcess, type OutputListener } from '../supervised-process';
import { isAgentReport, OVER_THE_LIMIT, SETTINGS_VARIABLE, type AgentSettings } from './agent/protocol';
import type { NodeRuntime } from './runtime';

/** Below the limit, so that garbage is collected before the watchdog counts it. */
const HEAP_SHARE = 0.75;
const HEAP_EXHAUSTED = /^FATAL ERROR: .*JavaScript heap out of memory/;

export interface RegionProcessSpec {
  readonly args: readonly string[];
  readonly cwd: string;
  readonly env: NodeJS.ProcessEnv;
  readonly memoryLimitMb?: RunSettings['memoryLimitMb'];
  readonly socketPath?: string;
  readonly onOutput?: OutputListener;
  readonly onReady?: (isTls: boolean) => void;
  /** For whatever is not the agent's. */
  readonly onMessage?: (message: unknown) => void;
}

/** A Node process with the watchdog in it, and what it said of its own end. */
export class RegionProcess {
  readonly child: SupervisedProcess;
  /** The first line of an uncaught error. */
  thrown?: string;
  private isOutOfMemory = false;

  constructor(
    runtime: NodeRuntime,
    private readonly spec: RegionProcessSpec,
  ) {
    const { args, cwd, env, memoryLimitMb, socketPath, onOutput } = spec;
    const settings: AgentSettings = { socketPath, leash: { corePid: process.pid, memoryLimitMb } };
    const heap =
      memoryLimitMb === undefined ? [] : [`--max-old-space-size=${Math.round(memoryLimitMb * HEAP_SHARE)}`];
    this.child = new SupervisedProcess({
      command: runtime.command,
      args: [...heap, ...args],
      cwd,
      env: { ...env, PWD: cwd, ...runtime.env, [SETTINGS_VARIABLE]: JSON.stringify(settings) },
      onOutput: (line, stream) => {
        if (stream === 'err' && (line.startsWith(OVER_THE_LIMIT) || HEAP_EXHAUSTED.test(line)))
          this.isOutOfMemory = true;
        onOutput?.(line, stream);
      },
      onMessage: (received) => this.receive(received),
    });
  }

  /** For a process that has ended; `undefined` if memory was not the cause. */
  memoryProblem(application: string, { detail }: Evidence): Message | undefined {
    const { memoryLimitMb } = this.spec;
    const reason = memoryLimitMb === undefined ? undefined : `Its limit is ${memoryLimitMb} MB.`;
    return this.isOutOfMemory ? message('SPDE3035E', { application }, { reason, detail }) : undefined;
  }

  private receive(received: unknown): void {
    if (!isAgentReport(received)) this.spec.onMessage?.(received);
    else if (received.dmStudio === 'ready') this.spec.onReady?.(received.isTls);
    else if (received.dmStudio === 'threw') this.thrown = received.reason;
    else if (received.isRunning) this.child.detachedChildren.add(received.pid);
    else this.child.detachedChildren.delete(received.pid);
  }
}
