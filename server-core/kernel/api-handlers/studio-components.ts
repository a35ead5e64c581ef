import { ConfigFiles } from '../../api-handlers/config-editor';
import { Staging } from '../../api-handlers/upload-staging';
import type { Samples } from '../../monitoring/usage-sampler';
import { RepositorySearch } from '../../repository/search';
import type { StartupContext, Components } from '../setup/core';

/** What only the studio's views need. */
export interface StudioComponents {
  readonly samples: Samples;
  readonly search: RepositorySearch;
  readonly staging: Staging;
  readonly configFiles: ConfigFiles;
}

export function openStudioComponents(
  { repository }: Components,
  { settings, resources }: StartupContext,
  samples: Samples,
): StudioComponents {
  const { limits } = settings.config.deployer.deployer;
  const staging = new Staging(settings.directories.work, limits);
  resources.add(() => staging.close());
  return {
    samples,
    staging,
    search: new RepositorySearch(limits),
    configFiles: new ConfigFiles(settings, repository),
  };
}
