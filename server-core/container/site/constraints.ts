/** Applies the servlet specification's security constraints to a request. */
import type { WebDescriptor } from '../../api/web-descriptor';

export interface AccessRule {
  /** If absent, anyone is allowed; if empty, nobody is. The role `**` is anyone who has signed in. */
  readonly roles?: readonly string[];
  readonly isConfidential: boolean;
}

/**
 * Only the constraints on the best-matching pattern count. The most lenient of them wins, unless one allows
 * nobody.
 */
export function accessRuleFor(
  { constraints, declaredRoles, deniesUncoveredMethods }: WebDescriptor,
  method: string,
  path: string,
): AccessRule {
  const rankOfAll = (patterns: readonly string[]): number =>
    Math.max(...patterns.map((pattern) => rankOf(pattern, path)));
  const best = Math.max(0, ...constraints.map(({ patterns }) => rankOfAll(patterns)));
  const onPattern = best === 0 ? [] : constraints.filter(({ patterns }) => rankOfAll(patterns) === best);
  const covering = onPattern.filter(({ methods, omittedMethods }) =>
    methods.length > 0 ? methods.includes(method) : !omittedMethods.includes(method),
  );
  if (covering.length === 0)
    return { roles: onPattern.length > 0 && deniesUncoveredMethods ? [] : undefined, isConfidential: false };
  const isConfidential = covering.every((each) => each.isConfidential);
  if (covering.some(({ roles }) => roles?.length === 0)) return { roles: [], isConfidential };
  if (covering.some(({ roles }) => !roles)) return { isConfidential };
  const roles = covering
    .flatMap((each) => each.roles ?? [])
    .flatMap((role) => (role === '*' ? declaredRoles : role));
  return { roles, isConfidential };
}

/**
 * Ranks a pattern for a path: an exact match is highest, then the longest folder, then an extension, then the
 * default. 0 is no match.
 */
function rankOf(pattern: string, path: string): number {
  if (pattern === '/') return 1;
  if (pattern.startsWith('*.')) return path.endsWith(pattern.slice(1)) ? 2 : 0;
  if (pattern.endsWith('/*')) return `${path}/`.startsWith(pattern.slice(0, -1)) ? 1 + pattern.length : 0;
  return (pattern || '/') === path ? Infinity : 0;
}
