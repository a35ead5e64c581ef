import type { Source } from '../api/application';
import type { Logger } from '../serviceability/log';
import type { RunnerDependencies } from './deployment-runner';
import type { Target } from './lifecycle';

export const farmSourceOf = (fileName: string): Source => ({ kind: 'upload', fileName });

/** What this node has made of the farm's files. */
export class FarmDeployments {
  constructor(
    private readonly dependencies: Pick<RunnerDependencies, 'registry' | 'deployments'>,
    private readonly undeploy: (target: Target, log: Logger) => Promise<unknown>,
  ) {}

  /** It is deployed here, or was until someone rolled it back. */
  hasTaken(publicationId: string): boolean {
    return this.dependencies.registry.all.some(
      ({ record }) =>
        record.farmEdition === publicationId ||
        record.history.some(
          ({ farmEdition, wasRolledBack }) => wasRolledBack && farmEdition === publicationId,
        ),
    );
  }

  /** Ends every attempt to deploy it, and leaves what runs. */
  async abandon(fileName: string): Promise<void> {
    const { deployments } = this.dependencies;
    await deployments.cancel(farmSourceOf(fileName), ({ origin }) => origin === 'Farm');
    deployments.forgetFailures(farmSourceOf(fileName));
  }

  async withdraw(fileName: string, log: Logger): Promise<void> {
    await this.abandon(fileName);
    const record = this.dependencies.registry.findBySource(farmSourceOf(fileName))?.record;
    if (record?.origin === 'Farm') await this.undeploy(record, log);
  }
}
