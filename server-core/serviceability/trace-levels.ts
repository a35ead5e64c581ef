import { traceLevels, type TraceLevel } from '../api/log';

/** A pattern is a logger's name, or the start of one and `*`. The longest that fits decides. */
export function isTraced(
  levels: Readonly<Record<string, TraceLevel>>,
  logger: string,
  level: TraceLevel,
): boolean {
  const fitting = Object.entries(levels).filter(([pattern]) =>
    pattern.endsWith('*') ? logger.startsWith(pattern.slice(0, -1)) : logger === pattern,
  );
  const weightOf = (pattern: string): number => (pattern === logger ? Infinity : pattern.length);
  const [[, threshold] = ['*', 'info' as const]] = fitting.sort(
    ([one], [other]) => weightOf(other) - weightOf(one),
  );
  return traceLevels.indexOf(level) <= traceLevels.indexOf(threshold);
}
