import { isSameSource, locationOf, type Identity, type Source } from '../api/application';
import { failure } from '../api/failure';
import { hasVersion, titleOf } from './identity';

export interface Claimant extends Identity {
  readonly source: Source;
  readonly contextPath?: string;
}

export interface ConflictRules {
  /** Take over a name and version that another source deployed. */
  readonly replace: boolean;
  readonly builtIn: readonly { readonly name: string; readonly contextPath: string }[];
}

/** Which of the deployed applications the newcomer replaces. Throws if it may not be deployed. */
export function findReplaced<Deployed extends Claimant>(
  newcomer: Claimant,
  deployed: readonly Deployed[],
  { replace, builtIn }: ConflictRules,
): Deployed[] {
  const { name, version, source, contextPath } = newcomer;
  const refusePath = (holder: string): never => {
    throw failure('SPDE3020E', { application: name, contextPath: contextPath ?? '', holder });
  };
  const reserved = builtIn.find((route) => `${contextPath ?? ''}/`.startsWith(`${route.contextPath}/`));
  if (reserved) refusePath(reserved.name);

  return deployed.filter((other) => {
    if (isSameSource(source, other.source)) return true;
    if (other.name === name && hasVersion(other, version)) {
      if (replace) return true;
      throw failure('SPDE0021E', { uri: locationOf(source), application: titleOf(other) });
    }
    if (contextPath === undefined || other.contextPath !== contextPath) return false;
    return other.name === name || refusePath(titleOf(other));
  });
}
