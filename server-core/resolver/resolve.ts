import { search } from './search';
import { StepCounter } from './step-counter';
import type { Resolution, ResolveRequest } from './wiring';

const LONGEST_TURN_MS = 10;

export interface ResolveOptions {
  readonly stepBudget?: number;
  readonly signal?: AbortSignal;
  /** Lets other work run; called between turns of about 10 ms. */
  readonly pause?: () => Promise<unknown>;
}

/** Finds the most preferred wiring by the OSGi Core rules, or says why there is none. No side effects. */
export async function resolve(request: ResolveRequest, options: ResolveOptions = {}): Promise<Resolution> {
  const { stepBudget = Infinity, signal, pause } = options;
  const counter = new StepCounter();
  const work = search(request, counter);
  let turnEnds = performance.now() + LONGEST_TURN_MS;
  for (;;) {
    signal?.throwIfAborted();
    const step = work.next();
    if (step.done) return step.value;
    if (counter.steps > stepBudget) return gaveUp(stepBudget);
    if (performance.now() < turnEnds) continue;
    await pause?.();
    turnEnds = performance.now() + LONGEST_TURN_MS;
  }
}

function gaveUp(stepBudget: number): Resolution {
  const problem = {
    kind: 'gave-up',
    message: `The resolver gave up after ${stepBudget.toLocaleString('en')} steps; a wiring may still exist.`,
    fix: "Narrow the imports' version ranges, take unused versions out of the repository, or raise 'limits.resolverSteps' in deployer.config.",
    chains: [],
    nearMisses: [],
  } as const;
  return { isResolved: false, problems: [problem] };
}
