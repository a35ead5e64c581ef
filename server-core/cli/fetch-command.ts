import { randomUUID } from 'node:crypto';
import { existsSync } from 'node:fs';
import path from 'node:path';
import type { Call, ServerMethods } from '../api/contract';
import type { Outcome } from '../api/failure';
import type { Fetched } from '../api/fetching';
import { connect, type RemoteOptions } from './find-server';
import { onInterrupt } from './interrupt';
import { printFetched, printJson, printProblem, problemAsJson } from './output';

export interface FetchOptions extends RemoteOptions {
  readonly withDependencies?: boolean;
  readonly wrap?: boolean;
}

/** Returns the exit status. An artifact that fails does not hold up the rest. */
export async function fetch(artifacts: readonly string[], options: FetchOptions): Promise<number> {
  const call = await connect(options);
  const id = randomUUID();
  const interrupted = onInterrupt(() => call('cancelFetch', { id }));
  let status = 0;
  for (const artifact of artifacts) {
    if (interrupted.aborted) return 1;
    const outcome = await fetchOne(artifact, id, options, call);
    if (!outcome.ok) {
      status = 1;
      printProblem(outcome.problem);
      if (options.json) printJson({ artifact, problem: problemAsJson(outcome.problem) });
    } else if (options.json) printJson({ artifact, path: outcome.value[0]?.path, fetched: outcome.value });
    else outcome.value.forEach(printFetched);
  }
  return status;
}

async function fetchOne(
  artifact: string,
  id: string,
  { withDependencies, wrap }: FetchOptions,
  call: Call<ServerMethods>,
): Promise<Outcome<readonly Fetched[]>> {
  if (withDependencies ?? wrap) {
    const isFile = wrap && /\.jar$/i.test(artifact) && existsSync(artifact);
    const artifacts = [isFile ? path.resolve(artifact) : artifact];
    return call('fetchAllToRepository', { artifacts, withDependencies, wrap, id });
  }
  const outcome = await call('fetchToRepository', { artifact, id });
  return outcome.ok
    ? { ok: true, value: [{ artifact, path: outcome.value, isWrapped: false, isNew: true }] }
    : outcome;
}
