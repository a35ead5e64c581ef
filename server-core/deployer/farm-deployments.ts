import type { Source } from '../api/application';
import type { Logger } from '../serviceability/log';
import type { Deployments } from './deployments';
import type { Target } from './lifecycle';
import type { Registry } from './running/registry';

export const farmSourceOf = (fileName: string): Source => ({ kind: 'upload', fileName });

/** This node's deployments of the farm's files. */
export class FarmDeployments {
  constructor(
    private readonly registry: Registry,
    private readonly deployments: Deployments,
    private readonly undeploy: (target: Target, log: Logger) => Promise<unknown>,
  ) {}

  /** True if the publication is deployed here, or was until someone rolled it back. */
  hasTaken(publicationId: string): boolean {
    return this.registry.all.some(
      ({ record }) =>
        record.publicationId === publicationId ||
        record.history.some((each) => each.wasRolledBack && each.publicationId === publicationId),
    );
  }

  /** Ends every attempt to deploy the file, and leaves the application that runs. */
  async abandon(fileName: string): Promise<void> {
    const { deployments } = this;
    await deployments.cancel(farmSourceOf(fileName), ({ origin }) => origin === 'Farm');
    deployments.forgetFailures(farmSourceOf(fileName));
  }

  async withdraw(fileName: string, log: Logger): Promise<void> {
    await this.abandon(fileName);
    const record = this.registry.findBySource(farmSourceOf(fileName))?.record;
    if (record?.origin === 'Farm') await this.undeploy(record, log);
  }
}
