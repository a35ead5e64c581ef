/** Finds a plan's member among the applications that are deployed. */
import type { Identity, ModuleInfo } from '../api/application';
import type { FoundMember } from '../artifacts/modular/model';
import { namesFor, type Reference } from '../artifacts/modular/plan';
import { highest, Version } from '../osgi/version';
import type { WiringRegistry } from './provision/wiring-registry';

export interface DeployedApplication extends Identity {
  readonly revision: string;
  readonly modules?: readonly ModuleInfo[];
}

export function findDeployedMember(
  reference: Reference,
  deployed: readonly DeployedApplication[],
  wirings: WiringRegistry,
): FoundMember | undefined {
  const { type, range } = reference;
  const candidates = deployed
    .filter(({ name }) => namesFor(reference).includes(name))
    .filter((each) => (each.type === 'war' ? 'bundle' : each.type) === type)
    .map((application) => ({
      application,
      version: Version.parseLeniently(application.version) ?? Version.ZERO,
    }));
  const best = highest(candidates, ({ version }) => range.includes(version));
  if (!best) return undefined;
  const { application } = best;
  const { members = [], configurations = [] } = wirings.of(application.revision)?.content ?? {};
  return {
    kind: 'deployed',
    identity: { name: application.name, version: application.version, type: application.type },
    modules: application.modules ?? [application],
    configurations,
    bundles: members.map(({ installed: { bundle, facts, content }, web }) => ({
      bundle,
      facts,
      place: { path: content, inner: [] },
      web,
    })),
  };
}
