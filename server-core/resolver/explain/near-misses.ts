import type { NearMiss } from '../../api/resolution';
import {
  BUNDLE,
  HOST,
  IDENTITY,
  labelOf,
  versionAttributeOf,
  versionOf,
  type Requirement,
} from '../../osgi/bundle';
import { comparisonsIn } from '../../osgi/filter';
import type { Catalogue } from '../catalogue';
import { findMismatch, type ProvidedCapability, type Requirer } from '../matching';
import { spellingMiss } from './spelling';
import { describeCapability, describeValue, describeWanted, listOf } from './words';

const MOST_NEAR_MISSES = 5;
const LANGUAGES = { java: 'Java', node: 'Node', none: 'codeless' };

/** The capabilities that almost satisfy an unmet requirement, the nearest first. */
export function findNearMisses(
  requirer: Requirer,
  requirement: Requirement,
  catalogue: Catalogue,
): NearMiss[] {
  const { namespace, name } = requirement;
  const sameName = catalogue.named(namespace, name);
  if (sameName.length === 0)
    return name === undefined ? [] : spellingMiss(name, catalogue.namesIn(namespace));
  const isMereVersion = (miss: NearMiss): number => Number(miss.kind === 'version');
  return sameName
    .toSorted((one, other) => versionOf(other.capability).compare(versionOf(one.capability)))
    .map((provided) => explainMiss(requirer, requirement, provided))
    .sort((one, other) => isMereVersion(one) - isMereVersion(other))
    .slice(0, MOST_NEAR_MISSES);
}

function explainMiss(requirer: Requirer, requirement: Requirement, provided: ProvidedCapability): NearMiss {
  const { bundle, capability } = provided;
  const { namespace, attributes } = capability;
  const provider = bundle.isSystem ? 'The Java platform' : labelOf(bundle);
  const has = `${provider} ${[BUNDLE, HOST, IDENTITY].includes(namespace) ? 'is available' : describeCapability(capability)}`;
  const valueOf = (attribute: string): string => describeValue(attribute, attributes.get(attribute));
  const miss = (kind: NearMiss['kind'], but: string): NearMiss => ({ kind, message: `${has}, ${but}.` });
  const mismatch = findMismatch(requirer, requirement, provided);
  switch (mismatch?.kind) {
    case 'value':
      return mismatch.attribute === versionAttributeOf(namespace)
        ? miss('version', 'which is outside the range')
        : miss('attribute', `but with ${valueOf(mismatch.attribute)}`);
    case 'mandatory':
      return miss('attribute', `but only to those who ask for ${valueOf(mismatch.attribute)}`);
    case 'filter': {
      const tested = requirement.filter
        ? comparisonsIn(requirement.filter).map(({ attribute }) => attribute)
        : [];
      const others = [...new Set(tested)].filter((attribute) => attribute !== namespace);
      const kind = others.join() === 'version' ? 'version' : 'attribute';
      return miss(kind, others.length > 0 ? `with ${listOf(others.map(valueOf))}` : 'which is another name');
    }
    case 'hidden':
      return miss('scope', `but only inside the scope ${bundle.scope ?? ''}`);
    case 'shadowed':
      return miss('scope', "but a member of this application's scope hides it");
    case 'runtime':
      return miss(
        'runtime',
        `but a ${LANGUAGES[requirer.runtime]} bundle cannot wire to ${LANGUAGES[bundle.runtime]}`,
      );
    case undefined:
      return bundle.host
        ? miss('host', `but it is a fragment, and no ${describeWanted(bundle.host)} is free to be its host`)
        : miss('host', 'but a fragment attaches only to a host in its own scope that is not yet running');
  }
}
