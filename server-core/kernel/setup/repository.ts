import path from 'node:path';
import type { Message } from '../../api/message';
import { BundleFinder } from '../../proposals/bundle-finder';
import { chainOf } from '../../repository/chain';
import { Repository } from '../../repository/repository';
import { RepositoryWriter } from '../../repository/repository-writer';
import type { StartupContext } from './context';

export interface RepositoryComponents {
  readonly repository: Repository;
  readonly writer: RepositoryWriter;
  readonly finder: BundleFinder;
}

export function repositoryIndexIn(workDirectory: string): string {
  return path.join(workDirectory, 'repository', 'index.json');
}

export function openRepository({
  settings,
  installation,
  log,
  resources,
  changes,
}: StartupContext): RepositoryComponents {
  const { home, config, directories } = settings;
  const { limits, bundleSearchSeconds } = config.deployer.deployer;
  const logger = log.as('repository');
  const report = (warning: Message): void => logger.report(warning);
  const { chain, warnings } = chainOf(config.repository, home);
  warnings.forEach(report);
  const repository = new Repository({
    chain,
    limits,
    report,
    hasExt: true,
    cacheFile: repositoryIndexIn(directories.work),
  });
  repository.on('change', changes.notify);
  resources.add(() => repository.close());
  repository.watch(logger.reportError);
  const finder = new BundleFinder({
    toolSources: installation.toolSources,
    limits,
    searchSeconds: bundleSearchSeconds,
  });
  resources.add(() => finder.close());
  return {
    repository,
    writer: new RepositoryWriter(path.join(home, 'repository'), repository, limits),
    finder,
  };
}
