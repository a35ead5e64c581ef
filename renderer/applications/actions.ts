import type { ApplicationInfo } from '../../server-core/api/application';
import type { ParamsOf, ServerMethods } from '../../server-core/api/contract';
import type { RunSettings } from '../../server-core/api/run-settings';
import { backend } from '../backend';
import type { Deployable, PickKind } from '../backend/backend';
import { setActionProblem } from '../server/store';

/** Failures from before the server took the deployment on. It lists the others itself. */
const NEVER_REACHED_THE_PIPELINE = /^(SPCN|SPDE0039E|SPDE3009E|SPDE3010E)/;
const QUEUED_METHODS: readonly (keyof ServerMethods)[] = [
  'deploy',
  'startApplication',
  'restartApplication',
  'rollback',
  'refresh',
  'configure',
];

export function deployAll(items: readonly Deployable[], replace = false): void {
  setActionProblem(undefined);
  for (const item of items) {
    void backend.deploy(item, replace).then((outcome) => {
      if (!outcome.ok && NEVER_REACHED_THE_PIPELINE.test(outcome.problem.code))
        setActionProblem(outcome.problem);
    });
  }
}

export async function pickAndDeploy(kind: PickKind): Promise<void> {
  deployAll(await backend.pick(kind));
}

export function targetOf({ name, version }: ApplicationInfo): { name: string; version: string } {
  return { name, version };
}

/** The server lists the failure of what went through its pipeline, so only the others need a notice. */
export function act<Name extends keyof ServerMethods>(
  method: Name,
  params: ParamsOf<ServerMethods[Name]>,
): void {
  setActionProblem(undefined);
  void backend.call(method, params).then((outcome) => {
    if (
      !outcome.ok &&
      (!QUEUED_METHODS.includes(method) || NEVER_REACHED_THE_PIPELINE.test(outcome.problem.code))
    )
      setActionProblem(outcome.problem);
  });
}

export async function readSettings(application: ApplicationInfo): Promise<RunSettings | undefined> {
  const outcome = await backend.call('getSettings', targetOf(application));
  if (outcome.ok) return outcome.value;
  setActionProblem(outcome.problem);
  return undefined;
}
