import { scopedNameOf } from '../osgi/bundle';
import { getOrAdd, groupBy, pairsOf } from './collections';
import type { Effort, Work } from './effort';
import type { Hop, Part, Slot } from './graph';
import type { Literal, Solver } from './solver';
import type { Stake, Stakes } from './stakes';
import type { Duty, UsesRule } from './uses';

/** A rule that can make a set of bundles impossible although each has candidates. */
export type Rule =
  | UsesRule
  | { readonly kind: 'singleton' | 'fragment-versions'; readonly rivals: readonly [Part, Part] }
  | { readonly kind: 'fragment-imports'; readonly name: string; readonly wires: readonly [Hop, Hop] }
  /** A host that takes a package from elsewhere no longer offers its own. */
  | { readonly kind: 'substitutes' | 'needs-export'; readonly name: string; readonly wire: Hop };

type Choice = Hop & { readonly literal: Literal };

/** Writes the rules of the module layer as clauses. */
export class Constraints {
  constructor(
    private readonly solver: Solver<Rule>,
    private readonly effort: Effort,
  ) {}

  *addChoices(parts: readonly Part[]): Work {
    for (const part of parts) {
      for (const slot of part.slots) this.addSlot(slot);
      this.addAttachments(part);
      if (this.effort.spend(1)) yield;
    }
  }

  *addExclusions(parts: readonly Part[], stakes: Stakes): Work {
    const singletons = parts.filter(({ bundle }) => bundle.isSingleton);
    for (const namesakes of groupBy(singletons, ({ bundle }) => scopedNameOf(bundle)).values()) {
      for (const rivals of pairsOf(namesakes)) {
        if (rivals[0].bundle !== rivals[1].bundle) this.forbid(rivals, { kind: 'singleton', rivals });
        if (this.effort.spend(1)) yield;
      }
    }
    for (const [name, byHost] of stakes.byPackage) {
      for (const [host, stake] of byHost) {
        this.addSubstitution(name, host, stake);
        this.addImportAgreement(name, stake);
        if (this.effort.spend(1)) yield;
      }
    }
  }

  *addUses(rules: readonly UsesRule[]): Work {
    const literals = new Map<Duty, Literal>();
    const literalOf = (duty: Duty | undefined): Literal[] =>
      duty ? [getOrAdd(literals, duty, () => this.solver.newVariable())] : [];
    for (const rule of rules) {
      const conditions = [...literalOf(rule.given), ...rule.sight.when];
      this.solver.require([...conditions.map((literal) => -literal), ...literalOf(rule.then)], rule);
      if (this.effort.spend(1)) yield;
    }
  }

  private addSlot({ part, requirement, offers, options }: Slot): void {
    const { solver } = this;
    for (const offer of offers.filter((each) => each.part.isViable)) {
      const literal = solver.newVariable();
      options.push({ literal, offer });
      solver.require([-literal, offer.part.literal]);
    }
    if (requirement.isOptional) options.push({ literal: solver.newVariable() });
    solver.choose(
      part.literal,
      options.map(({ literal }) => literal),
    );
  }

  /** Of each name, the highest fragment that can attach does. */
  private addAttachments(host: Part): void {
    const { solver } = this;
    const fragments = host.fragments.filter(({ isViable }) => isViable);
    for (const versions of groupBy(fragments, ({ bundle }) => bundle.name).values()) {
      const attached = versions.map(({ literal }) => literal);
      const none = solver.newVariable();
      for (const literal of attached) solver.require([-literal, host.literal]);
      for (const literal of attached) solver.require([-literal, -none]);
      for (const rivals of pairsOf(versions)) this.forbid(rivals, { kind: 'fragment-versions', rivals });
      // A running host keeps what it has, and the platform is extended only for someone who needs that.
      if (!host.expansion) solver.choose(host.literal, attached);
      else solver.choose(host.literal, host.bundle.isSystem ? [none, ...attached] : [...attached, none]);
    }
  }

  private addSubstitution(name: string, host: Part, { imports, exports }: Stake): void {
    if (exports.length === 0) return;
    const substitutes = imports.flatMap(choicesOf).filter(({ offer }) => offer.part.host !== host);
    if (substitutes.length === 0) return;
    const isSubstituted = this.solver.newVariable();
    for (const wire of substitutes)
      this.solver.require([-wire.literal, isSubstituted], { kind: 'substitutes', name, wire });
    const takers = new Set(exports.flatMap((offer) => offer.takers));
    for (const wire of [...takers].flatMap(choicesOf).filter(({ offer }) => offer.part.host === host))
      this.solver.require([-wire.literal, -isSubstituted], { kind: 'needs-export', name, wire });
  }

  /** A host and its fragments share one class loader, so they import a package from one place. */
  private addImportAgreement(name: string, { imports }: Stake): void {
    if (imports.length < 2) return;
    for (const wires of pairsOf(imports.flatMap(choicesOf))) {
      const [one, other] = wires;
      if (one.slot !== other.slot && one.offer.part.host !== other.offer.part.host)
        this.forbid(wires, { kind: 'fragment-imports', name, wires });
    }
  }

  private forbid(together: readonly { readonly literal: Literal }[], rule: Rule): void {
    this.solver.require(
      together.map(({ literal }) => -literal),
      rule,
    );
  }
}

function choicesOf(slot: Slot): Choice[] {
  return slot.options.flatMap(({ literal, offer }) => (offer ? [{ slot, offer, literal }] : []));
}
