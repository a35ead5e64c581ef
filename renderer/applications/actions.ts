import type { ApplicationInfo } from '../../server-core/api/application';
import { backend } from '../backend';
import type { Deployable, PickKind } from '../backend/backend';
import { reportFailure, setActionProblem } from '../server/store';

/** Failures from before the server took the deployment on. It lists the others itself. */
const NEVER_REACHED_THE_PIPELINE = /^(SPCN|SPDE3009E|SPDE3010E)/;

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

export function undeploy({ name, version }: ApplicationInfo): Promise<void> {
  return reportFailure(backend.call('undeploy', { name, version }));
}

export function dismissDeployment(id: string): Promise<void> {
  return reportFailure(backend.call('dismissDeployment', { id }));
}
