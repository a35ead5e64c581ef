import path from 'node:path';
import type { Message } from '../../api/message';
import { chainOf } from '../../repository/chain';
import { Repository } from '../../repository/repository';
import type { StartupContext } from './context';

export function repositoryIndexIn(workDirectory: string): string {
  return path.join(workDirectory, 'repository', 'index.json');
}

export function openRepository({ settings, log, resources, changes }: StartupContext): Repository {
  const { home, config, directories } = settings;
  const logger = log.as('repository');
  const report = (warning: Message): void => logger.report(warning);
  const { chain, warnings } = chainOf(config.repository, home);
  warnings.forEach(report);
  const repository = new Repository({
    chain,
    limits: config.deployer.deployer.limits,
    report,
    hasExt: true,
    cacheFile: repositoryIndexIn(directories.work),
  });
  repository.on('change', changes.notify);
  resources.add(() => repository.close());
  repository.watch(logger.reportError);
  return repository;
}
