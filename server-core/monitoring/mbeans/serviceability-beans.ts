import { traceLevels, type TraceLevel } from '../../api/log';
import type { MBean } from '../../api/mbeans';
import { attribute, defineMBean, operation } from '../../management/mbeans/definition';
import { beanName, type BeanDependencies } from './bean-dependencies';

export const DUMPS_BEAN = beanName('Dumps');

export function traceBeans({ trace, act }: BeanDependencies): MBean[] {
  // The contract refuses a word that is no level.
  const setLevel = (pattern: string, level: string | null): Promise<void> =>
    act('setTraceLevel', { pattern, level: (level?.toLowerCase() ?? null) as TraceLevel | null });
  const { loggers } = trace;
  return [
    defineMBean(beanName('Trace'), {
      description: 'Trace levels. A change lasts until the server stops',
      attributes: {
        Levels: attribute('object', 'By logger or pattern', () =>
          Object.fromEntries(loggers.map(({ name, level = 'off' }) => [name, level])),
        ),
      },
      operations: {
        setLevel: operation(
          "For a logger's name, or the start of one and *",
          { pattern: 'string', level: 'string' },
          'void',
          ({ pattern, level }) => setLevel(pattern, level),
        ),
        resetLevel: operation('Back to the configured one', { pattern: 'string' }, 'void', ({ pattern }) =>
          setLevel(pattern, null),
        ),
      },
    }),
    ...loggers.map(({ name, level = 'off' }) =>
      defineMBean(beanName('Logger', { name }), {
        description: 'A logger, or a pattern of them',
        announced: { Level: level },
        attributes: {
          Level: attribute(
            'string',
            traceLevels.join(', '),
            () => level,
            (changed) => setLevel(name, changed),
          ),
        },
        operations: {
          reset: operation('Back to the configured level', {}, 'void', () => setLevel(name, null)),
        },
      }),
    ),
  ];
}

export function dumpsBean({ dumps, act }: BeanDependencies): MBean {
  return defineMBean(DUMPS_BEAN, {
    description: 'Service dumps. It notifies of each that is written',
    attributes: {
      Directory: attribute('string', 'Where they go', () => dumps.store.directory),
      Dumps: attribute('list', 'Those that are kept, the oldest first', () => act('listDumps', {})),
    },
    operations: {
      create: operation('Writes one', {}, 'object', () => act('takeDump', {})),
      read: operation(
        'The text of one of its files',
        { name: 'string', file: 'string' },
        'string',
        (wanted) => act('readDump', wanted),
      ),
      delete: operation('Removes one', { name: 'string' }, 'void', (wanted) => act('deleteDump', wanted)),
    },
  });
}
