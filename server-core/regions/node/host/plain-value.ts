const DEEPEST = 15;

/** Converts any value for JSON. A value that JSON has no form for, such as NaN or a BigInt, becomes text. */
export function plainValueOf(value: unknown, ancestors: readonly object[] = []): unknown {
  if (value === undefined || value === null || typeof value === 'function') return null;
  if (typeof value === 'number') return Number.isFinite(value) ? value : String(value);
  if (typeof value === 'bigint' || typeof value === 'symbol') return value.toString();
  if (typeof value !== 'object') return value;
  if (ancestors.includes(value)) return '[circular]';
  if (ancestors.length >= DEEPEST) return '[too deep]';
  const inner = (each: unknown): unknown => plainValueOf(each, [...ancestors, value]);
  if (value instanceof Error) return String(value);
  if ('toJSON' in value && typeof value.toJSON === 'function')
    return inner((value.toJSON as () => unknown)());
  if (Array.isArray(value) || value instanceof Set) return Array.from(value as Iterable<unknown>, inner);
  const entries = value instanceof Map ? [...(value as Map<unknown, unknown>)] : Object.entries(value);
  return Object.fromEntries(entries.map(([key, each]) => [String(key), inner(each)]));
}
