import type { ModuleInfo } from '../api/application';
import type { Choice } from '../artifacts/modular/model';
import type { FindMember } from '../artifacts/modular/module-collector';
import { Version } from '../osgi/version';
import { VersionRange } from '../osgi/version-range';

/** A revision whose plan members are to keep their versions when its files are read again. */
export interface PinnedVersions {
  readonly revision: string;
  readonly modules?: readonly ModuleInfo[];
  /** The one module that may take another version. */
  readonly except?: string;
}

export function withPinnedVersions(
  find: FindMember,
  { modules = [], except }: PinnedVersions,
  choices: readonly Choice[] = [],
): FindMember {
  // A revision that has no record of its choices still has the versions of its modules.
  const pins = [
    ...choices,
    ...modules.map(({ name, version }) => ({ name, version, modules: [name] })),
  ].filter((choice) => !choice.modules.some((name) => name === except));
  return (reference, plan) => {
    const pinned = pins
      .filter(({ name }) => name === reference.name)
      .map(({ version }) => Version.parseLeniently(version))
      .find((version) => version && reference.range.includes(version));
    return find(pinned ? { ...reference, range: VersionRange.exactly(pinned) } : reference, plan);
  };
}
