import type { Act, ServerMethods } from '../../api/contract';
import type { DumpInfo } from '../../api/dumps';
import type { MBean, MBeanEvent } from '../../api/mbeans';
import { attribute, defineMBean, operation } from '../../management/mbeans/definition';
import type { DumpStore } from '../../serviceability/dump-store';
import { beanName } from './bean-name';

const DUMPS_BEAN = beanName('Dumps');

export function dumpsBean(store: Pick<DumpStore, 'directory'>, act: Act<ServerMethods>): MBean {
  return defineMBean(DUMPS_BEAN, {
    description: 'Service dumps. It notifies of each that is written',
    attributes: {
      Directory: attribute('string', 'Where they go', () => store.directory),
      Dumps: attribute('list', 'Those that are kept, the oldest first', () => act('listDumps', {})),
    },
    operations: {
      create: operation('Writes one', {}, 'object', () => act('takeDump', {})),
      read: operation(
        'The text of one of its files',
        { name: 'string', file: 'string' },
        'string',
        (params) => act('readDump', params),
      ),
      delete: operation('Removes one', { name: 'string' }, 'void', (params) => act('deleteDump', params)),
    },
  });
}

export function dumpWrittenEvent(dump: DumpInfo): MBeanEvent {
  return { source: DUMPS_BEAN.toString(), type: 'dump.written', message: dump.name, userData: dump };
}
