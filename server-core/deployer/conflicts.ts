import {
  contextPathsOf,
  isSameSource,
  locationOf,
  type Identity,
  type ModuleInfo,
  type Source,
} from '../api/application';
import type { AppAddress } from '../api/cluster';
import { failure } from '../api/failure';
import { hasVersion, titleOf } from './identity';

export interface Candidate extends Identity {
  readonly source: Source;
  readonly contextPath?: string;
  readonly modules?: readonly ModuleInfo[];
}

export interface ConflictRules {
  /** Take over a name and version that another source deployed. */
  readonly replace: boolean;
  readonly builtIn: readonly { readonly name: string; readonly contextPath: string }[];
}

export function addressOf(application: Candidate): AppAddress {
  const { name, version, type, naming } = application;
  return { name, version, type, naming, contextPaths: contextPathsOf(application) };
}

/** True if the two can't run side by side, so that the later takes the earlier's place. */
export function areSameApplication(one: AppAddress, other: AppAddress): boolean {
  return (
    one.name === other.name &&
    (hasVersion(one, other.version) || one.contextPaths.some((path) => other.contextPaths.includes(path)))
  );
}

/** Which of the deployed applications the candidate replaces. Throws if it may not be deployed. */
export function findReplaced<Deployed extends Candidate>(
  candidate: Candidate,
  deployed: readonly Deployed[],
  { replace, builtIn }: ConflictRules,
): Deployed[] {
  const { name, version, source } = candidate;
  const address = addressOf(candidate);
  const paths = address.contextPaths;
  const refusePath = (contextPath: string, holder: string): never => {
    throw failure('SPDE3020E', { application: name, contextPath, holder });
  };
  for (const contextPath of paths) {
    const reserved = builtIn.find((route) => `${contextPath}/`.startsWith(`${route.contextPath}/`));
    if (reserved) refusePath(contextPath, reserved.name);
  }

  return deployed.filter((other) => {
    if (isSameSource(source, other.source)) return true;
    if (!replace && other.name === name && hasVersion(other, version))
      throw failure('SPDE0021E', { uri: locationOf(source), application: titleOf(other) });
    const held = addressOf(other);
    if (areSameApplication(held, address)) return true;
    const contested = held.contextPaths.find((contextPath) => paths.includes(contextPath));
    return contested !== undefined && refusePath(contested, titleOf(other));
  });
}
