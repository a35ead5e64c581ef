import { traceLevels, type TraceLevel, type TraceLevels } from '../../api/log';

/** Loggers kept quiet unless they are asked for by name. Tomcat's starts and stops are in the log already. */
const QUIET: Record<string, TraceLevel> = {
  'org.apache.catalina': 'info',
  'org.apache.catalina.core.StandardEngine': 'warn',
  'org.apache.catalina.core.StandardService': 'warn',
  'org.apache.catalina.loader.WebappLoader': 'warn',
  'org.apache.coyote': 'warn',
  'org.apache.jasper': 'warn',
  'org.apache.naming': 'info',
  'org.apache.tomcat': 'info',
  'javax.management': 'info',
  'sun.rmi': 'info',
};

/**
 * The levels for java.util.logging, which has one for each logger and not for each application. So the JVM
 * lets through what any of the sets asks for, and the trace filters that further.
 */
export function loggerLevelsFor(sets: readonly TraceLevels[]): Record<string, TraceLevel> {
  const wanted = sets.flatMap((levels) =>
    Object.entries(levels).map(([pattern, level]) => [pattern.replace(/(^|\.)[^.]*\*$/, ''), level] as const),
  );
  const finestFor = (logger: string): TraceLevel | undefined =>
    traceLevels.findLast((level) =>
      wanted.some(([name, each]) => each === level && (name === '' || `${logger}.`.startsWith(`${name}.`))),
    );
  const levels = wanted.map(([logger]) => [logger, finestFor(logger) ?? 'info'] as const);
  const quiet = Object.entries(QUIET).filter(
    ([logger]) => !wanted.some(([name]) => logger.startsWith(`${name}.`)),
  );
  return Object.fromEntries([['', 'error'] as const, ...quiet, ...levels]);
}
