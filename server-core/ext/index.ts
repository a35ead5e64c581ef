/** The `ext` repository: what dm Server came with, as manifests that need no download. */
import { SPRING_NOTE } from '../api/repository';
import { AOP_ALLIANCE, APIS, ASPECTJ } from './apis';
import { COMPENDIUM } from './compendium';
import type { ExtDefinition } from './definition';
import { OLDER_SPRING_VERSIONS, SPRING_DM, SPRING_MODULES, SPRING_VERSION } from './spring';

export interface ExtLibrary extends Pick<ExtDefinition, 'name' | 'version' | 'title' | 'note'> {
  readonly members: readonly ExtDefinition[];
}

export const EXT_BUNDLES: readonly ExtDefinition[] = [
  ...SPRING_MODULES,
  ...SPRING_DM,
  ...APIS,
  ...COMPENDIUM,
];

export const EXT_LIBRARIES: readonly ExtLibrary[] = [
  ...[SPRING_VERSION, ...OLDER_SPRING_VERSIONS].map((version) => ({
    name: 'org.springframework.spring',
    version,
    title: 'Spring Framework',
    note: SPRING_NOTE,
    members: [...SPRING_MODULES, AOP_ALLIANCE],
  })),
  ...[ASPECTJ.version, ...(ASPECTJ.otherVersions ?? [])].map((version) => ({
    name: 'org.aspectj',
    version,
    title: 'AspectJ',
    members: [ASPECTJ],
  })),
];

export function extBundleNamed(name: string): ExtDefinition {
  const definition = EXT_BUNDLES.find((each) => each.name === name);
  if (!definition) throw new Error(`The ext repository has no bundle '${name}'.`);
  return definition;
}

export function packageNamesOf({ packages = [] }: ExtDefinition): string[] {
  return packages.map((each) => each.replace(/@.*/, ''));
}
