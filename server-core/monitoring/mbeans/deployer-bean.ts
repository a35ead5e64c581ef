import type { Act, ServerMethods } from '../../api/contract';
import { failure } from '../../api/failure';
import type { MBean } from '../../api/mbeans';
import type { Deployer } from '../../deployer/deployer';
import { pathOfUri } from '../../management/artifact-uri';
import { defineMBean, operation } from '../../management/mbeans/definition';
import { beanName } from './bean-name';

/** The deployer as dm Server's scripts and tools know it. */
export function deployerBean(deployer: Pick<Deployer, 'listApplications'>, act: Act<ServerMethods>): MBean {
  return defineMBean(beanName('Deployer'), {
    description: 'Deploys artifacts. A URI is file:..., or repository:type/name/version',
    operations: {
      deploy: operation('Returns once it runs', { uri: 'string' }, 'object', async ({ uri }) => {
        const { type, name, version } = await act('deploy', { path: await pathOfUri(uri, act) });
        return { type, symbolicName: name, version };
      }),
      undeploy: operation('Stops and removes it', { name: 'string', version: 'string' }, 'void', (target) =>
        act('undeploy', target),
      ),
      refresh: operation(
        'Reads one module of what came from the URI again',
        { uri: 'string', symbolicName: 'string' },
        'void',
        async ({ uri, symbolicName }) => {
          const path = await pathOfUri(uri, act);
          const application = deployer
            .listApplications()
            .find(({ source }) => source.kind === 'path' && source.path === path);
          if (!application) throw failure('SPDE0038E', { location: uri });
          return act('refresh', {
            name: application.name,
            version: application.version,
            module: symbolicName,
          });
        },
      ),
      refreshBundle: operation(
        'Reads a deployed bundle again',
        { name: 'string', version: 'string' },
        'void',
        (target) => act('refresh', { ...target, module: target.name }),
      ),
    },
  });
}
