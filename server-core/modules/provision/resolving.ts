import { setImmediate } from 'node:timers/promises';
import type { Identity } from '../../api/application';
import { failure, type Failure } from '../../api/failure';
import type { ModularArtifact } from '../../artifacts/modular/model';
import type { Bundle } from '../../osgi/bundle';
import { resolve } from '../../resolver/resolve';
import type { Resolution, Unresolved } from '../../resolver/search';
import type { ResolveRequest } from '../../resolver/wiring';

export function bundlesOf({ bundles }: ModularArtifact): Bundle[] {
  return bundles.map(({ bundle }) => bundle);
}

/** Runs the resolver in short time slices, because HTTP shares the event loop. */
export function resolveInSlices(
  request: ResolveRequest,
  stepBudget: number,
  signal: AbortSignal,
): Promise<Resolution> {
  return resolve(request, { stepBudget, signal, pause: () => setImmediate() });
}

export function failureOf({ problems }: Unresolved, { name, version }: Identity, location: string): Failure {
  const evidence = { reason: problems[0]?.message, problems };
  return problems[0]?.kind === 'gave-up'
    ? failure('SPDE3060E', { location }, evidence)
    : failure('SPDE0018E', { bundle: name, version, location }, evidence);
}
