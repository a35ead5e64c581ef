import { nameOf, PACKAGE } from '../osgi/bundle';
import { getOrAdd } from './collections';
import type { Offer, Part } from './graph';
import type { Outlook } from './outlook';
import { areCompatible, providersKeyOf, type Sight } from './sight';

/** "Whoever takes this offer (or: this host) must agree with `used` on the package." */
export interface Duty {
  readonly bearer: Offer | Part;
  readonly used: Sight;
}

/** One step in the spread of a `uses` constraint. It applies if `given` does and `sight` holds. */
export type UsesRule = { readonly name: string; readonly sight: Sight } & (
  | /** An offer uses the package, which its bundle sees so. */
    { readonly kind: 'uses'; readonly given?: undefined; readonly then: Duty }
    /** A host sees an offer with a duty, which passes to the host, or to an offer of its own that uses that one. */
  | { readonly kind: 'passes'; readonly given: Duty; readonly then: Duty }
  /** A host with a duty sees the package elsewhere. */
  | { readonly kind: 'clashes'; readonly given: Duty; readonly then?: undefined }
);

/**
 * Follows one package's constraints from the offers that use it back to everyone who takes those. A duty is
 * followed once however many paths lead to it, which keeps a deep graph from costing its number of paths.
 */
export function* usesRulesOf(name: string, outlook: Outlook): Generator<UsesRule> {
  const { stakes } = outlook;
  const known = new Map<Offer | Part, Map<string, Duty>>();
  const duties: Duty[] = [];
  const dutyOf = (bearer: Offer | Part, used: Sight): Duty =>
    getOrAdd(
      getOrAdd(known, bearer, () => new Map<string, Duty>()),
      providersKeyOf(used),
      () => {
        const duty = { bearer, used };
        duties.push(duty);
        return duty;
      },
    );

  for (const [host, { users }] of stakes.byPackage.get(name) ?? [])
    for (const sight of outlook.sightsOf(host, name))
      for (const offer of users) yield { kind: 'uses', name, sight, then: dutyOf(offer, sight) };

  for (const given of duties) {
    const { bearer, used } = given;
    if (!('capability' in bearer)) {
      for (const sight of outlook.sightsOf(bearer, name))
        if (!areCompatible(sight, used)) yield { kind: 'clashes', name, sight, given };
      continue;
    }
    for (const sight of outlook.sightsOfOffer(bearer)) {
      const { host } = sight;
      const isAtRisk = host !== bearer.part.host && outlook.sightsOf(host, name).length > 0;
      const users =
        bearer.capability.namespace === PACKAGE ? stakes.of(host, nameOf(bearer.capability)).users : [];
      for (const heir of isAtRisk ? [host, ...users] : users)
        yield { kind: 'passes', name, sight, given, then: dutyOf(heir, used) };
    }
  }
}
