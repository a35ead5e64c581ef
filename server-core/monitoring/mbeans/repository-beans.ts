import type { Act, ServerMethods } from '../../api/contract';
import type { MBean } from '../../api/mbeans';
import type { RepositoryItem } from '../../api/repository';
import { attribute, defineMBean, operation } from '../../management/mbeans/definition';
import type { Repository } from '../../repository/repository';
import { beanName } from './bean-name';

export function repositoryBeans(
  repository: Pick<Repository, 'chain' | 'current'>,
  act: Act<ServerMethods>,
): MBean[] {
  return repository.chain.map(({ name, pattern }) => {
    const items = async (): Promise<RepositoryItem[]> =>
      (await act('listRepository', {})).filter((item) => item.repository === name);
    return defineMBean(beanName('Repository', { name }), {
      description: 'One repository of the chain',
      attributes: {
        Directory: attribute('string', 'Where its search starts', () => pattern.root),
        ArtifactCount: attribute(
          'integer',
          'Those that count, so no duplicates',
          async () => (await items()).length,
        ),
        Artifacts: attribute('list', 'Their types, names, versions and paths', items),
      },
      operations: { forceCheck: operation('Looks for changes now', {}, 'void', () => repository.current()) },
    });
  });
}
