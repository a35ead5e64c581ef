import { parseClauses } from './clauses';

/** The DynamicImport-Package clause for every package of the system bundle. */
export const PLATFORM_IMPORT = '*;bundle-symbolic-name=system.bundle';

/**
 * The patterns of a DynamicImport-Package header that any provider may answer. A clause that asks for one bundle or
 * for attributes is left to Equinox, as is a header that it would refuse.
 */
export function dynamicPatternsOf(header = ''): string[] {
  try {
    return parseClauses(header)
      .filter(({ attributes }) => [...attributes.keys()].every((name) => name === 'version'))
      .flatMap(({ names }) => names);
  } catch {
    return [];
  }
}

export function matchesAny(patterns: readonly string[], name: string): boolean {
  return patterns.some((pattern) =>
    pattern.endsWith('*') ? name.startsWith(pattern.slice(0, -1)) : name === pattern,
  );
}
