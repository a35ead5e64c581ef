import { traceLevels, type TraceLevel, type TraceLevels } from '../api/log';

/**
 * The level of the most specific matching pattern, or `undefined` if none matches. `shop.*` also matches
 * `shop` itself.
 */
export function levelFor(levels: TraceLevels, logger: string): TraceLevel | undefined {
  if (Object.hasOwn(levels, logger)) return levels[logger];
  const [best] = Object.keys(levels)
    .filter((pattern) => pattern.endsWith('*') && `${logger}.`.startsWith(pattern.slice(0, -1)))
    .sort((one, other) => other.length - one.length);
  return best === undefined ? undefined : levels[best];
}

export function isLevelEnabled(threshold: TraceLevel | undefined, level: TraceLevel): boolean {
  return threshold !== undefined && traceLevels.indexOf(level) <= traceLevels.indexOf(threshold);
}
