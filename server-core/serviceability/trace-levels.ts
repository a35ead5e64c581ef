import { traceLevels, type TraceLevel, type TraceLevels } from '../api/log';

/** By the most specific pattern that fits; `shop.*` takes in `shop` itself. `undefined` if none does. */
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
