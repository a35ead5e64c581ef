import { failure } from '../../api/failure';
import { message } from '../../api/message';
import { canShellRun, describeMissing } from '../../artifacts/node/entry-points';
import type { Package } from '../../artifacts/node/package-json';
import type { Command } from '../../artifacts/node/start-script';
import { tidyOutput } from '../../regions/node/tidy-output';
import type { Toolchain } from '../../regions/node/toolchain';
import type { Trace } from '../../serviceability/trace';
import type { StartContext } from '../runtime';

interface StepContext {
  readonly app: Package;
  readonly toolchain: Toolchain;
  readonly context: StartContext;
  readonly trace: Trace;
  /** For each step. 0 is no limit. */
  readonly startTimeoutSeconds: number;
}

/** Runs the commands that come before an app's server. One whose tool or script is missing is skipped, with a warning. */
export async function runSteps(steps: readonly Command[], stepContext: StepContext): Promise<void> {
  const { app, toolchain, context } = stepContext;
  for (const step of steps) {
    const { text } = step;
    if (!(await canShellRun(step, app.folder, toolchain.searchPath))) {
      const inserts = { application: context.application.name, step: text };
      context.warn(message('SPDE3175W', inserts, { reason: `It runs ${describeMissing(step)}.` }));
    } else {
      context.onProgress(`Running ${text}`);
      await runStep(step, stepContext).finally(() => context.onProgress(undefined));
    }
  }
}

async function runStep({ text, env, mayFail }: Command, stepContext: StepContext): Promise<void> {
  const { app, toolchain, context, trace, startTimeoutSeconds: seconds } = stepContext;
  const { name, version } = context.application;
  const overdue = new AbortController();
  const giveUp = (): void =>
    overdue.abort(
      failure(
        'SPDE0040E',
        { module: name },
        { reason: `It had ${seconds} seconds, and was running '${text}'.` },
      ),
    );
  const timer = seconds > 0 ? setTimeout(giveUp, seconds * 1000) : undefined;
  const signal = AbortSignal.any([context.signal, overdue.signal]);
  const { succeeded, status, output } = await toolchain
    .run(text, { cwd: app.folder, env, signal, onOutput: trace.of({ name, version }).print })
    .finally(() => clearTimeout(timer));
  if (!succeeded && !mayFail)
    throw failure(
      'SPDE3176E',
      { application: name, step: text, status },
      { detail: tidyOutput(output, app.folder) },
    );
}
