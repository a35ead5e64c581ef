import type { Act, ServerMethods } from '../../api/contract';
import { traceLevels, type LoggerInfo, type TraceLevel } from '../../api/log';
import type { MBean } from '../../api/mbeans';
import { attribute, defineMBean, operation } from '../../management/mbeans/definition';
import { beanName } from './bean-name';

export function traceBeans(loggers: readonly LoggerInfo[], act: Act<ServerMethods>): MBean[] {
  // The cast is safe, because the contract refuses a word that is not a level.
  const setLevel = (pattern: string, level: string | null): Promise<void> =>
    act('setTraceLevel', { pattern, level: (level?.toLowerCase() ?? null) as TraceLevel | null });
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
