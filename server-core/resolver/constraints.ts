import { getOrAdd, groupBy, pairsOf } from '../api/collections';
import { scopedNameOf } from '../osgi/bundle';
import type { Hop, BundleNode, RequirementNode } from './graph';
import type { PackageEntry, PackageIndex } from './package-index';
import type { Literal, Solver } from './solver';
import type { StepCounter, Pausable } from './step-counter';
import type { UsesConstraint, UsesRule } from './uses';

/** A rule that can make a set of bundles impossible although each has candidates. */
export type Rule =
  | UsesRule
  | { readonly kind: 'singleton' | 'fragment-versions'; readonly pair: readonly [BundleNode, BundleNode] }
  | { readonly kind: 'fragment-imports'; readonly name: string; readonly wires: readonly [Hop, Hop] }
  /** A host that imports a package from elsewhere no longer exports its own copy. */
  | { readonly kind: 'substitutes' | 'needs-export'; readonly name: string; readonly wire: Hop };

type Choice = Hop & { readonly literal: Literal };

/** Writes the rules of OSGi's module layer as clauses for the solver. */
export class Constraints {
  constructor(
    private readonly solver: Solver<Rule>,
    private readonly counter: StepCounter,
  ) {}

  *addChoices(nodes: readonly BundleNode[]): Pausable {
    for (const node of nodes) {
      for (const requirementNode of node.requirementNodes) this.addRequirement(requirementNode);
      this.addAttachments(node);
      if (this.counter.spend(1)) yield;
    }
  }

  *addExclusions(nodes: readonly BundleNode[], packageIndex: PackageIndex): Pausable {
    const singletons = nodes.filter(({ bundle }) => bundle.isSingleton);
    for (const sameName of groupBy(singletons, ({ bundle }) => scopedNameOf(bundle)).values()) {
      for (const pair of pairsOf(sameName)) {
        if (pair[0].bundle !== pair[1].bundle) this.forbid(pair, { kind: 'singleton', pair });
        if (this.counter.spend(1)) yield;
      }
    }
    for (const [name, byHost] of packageIndex.byPackage) {
      for (const [host, entry] of byHost) {
        this.addSubstitution(name, host, entry);
        this.addImportAgreement(name, entry);
        if (this.counter.spend(1)) yield;
      }
    }
  }

  *addUses(rules: readonly UsesRule[]): Pausable {
    const literals = new Map<UsesConstraint, Literal>();
    const literalOf = (constraint: UsesConstraint | undefined): Literal[] =>
      constraint ? [getOrAdd(literals, constraint, () => this.solver.newVariable())] : [];
    for (const rule of rules) {
      const conditions = [...literalOf(rule.given), ...rule.source.when];
      this.solver.require([...conditions.map((literal) => -literal), ...literalOf(rule.then)], rule);
      if (this.counter.spend(1)) yield;
    }
  }

  private addRequirement({ owner, requirement, candidates, options }: RequirementNode): void {
    const { solver } = this;
    for (const capabilityNode of candidates.filter((each) => each.owner.isViable)) {
      const literal = solver.newVariable();
      options.push({ literal, capabilityNode });
      solver.require([-literal, capabilityNode.owner.literal]);
    }
    if (requirement.isOptional) options.push({ literal: solver.newVariable() });
    solver.choose(
      owner.literal,
      options.map(({ literal }) => literal),
    );
  }

  /** Of the fragments that share a name, the highest version that can attach is attached. */
  private addAttachments(host: BundleNode): void {
    const { solver } = this;
    const fragments = host.fragments.filter(({ isViable }) => isViable);
    for (const versions of groupBy(fragments, ({ bundle }) => bundle.name).values()) {
      const attached = versions.map(({ literal }) => literal);
      const none = solver.newVariable();
      for (const literal of attached) solver.require([-literal, host.literal]);
      for (const literal of attached) solver.require([-literal, -none]);
      for (const pair of pairsOf(versions)) this.forbid(pair, { kind: 'fragment-versions', pair });
      // A running host keeps its fragments. The system bundle gets a fragment only if a bundle needs it.
      if (!host.expansion) solver.choose(host.literal, attached);
      else solver.choose(host.literal, host.bundle.isSystem ? [none, ...attached] : [...attached, none]);
    }
  }

  private addSubstitution(name: string, host: BundleNode, { imports, exports }: PackageEntry): void {
    if (exports.length === 0) return;
    const substitutes = imports
      .flatMap(choicesOf)
      .filter(({ capabilityNode }) => capabilityNode.owner.host !== host);
    if (substitutes.length === 0) return;
    const isSubstituted = this.solver.newVariable();
    for (const wire of substitutes)
      this.solver.require([-wire.literal, isSubstituted], { kind: 'substitutes', name, wire });
    const requirers = new Set(exports.flatMap((capabilityNode) => capabilityNode.requirers));
    for (const wire of [...requirers]
      .flatMap(choicesOf)
      .filter(({ capabilityNode }) => capabilityNode.owner.host === host))
      this.solver.require([-wire.literal, -isSubstituted], { kind: 'needs-export', name, wire });
  }

  /** A host and its fragments share one class loader, so they import a package from one place. */
  private addImportAgreement(name: string, { imports }: PackageEntry): void {
    if (imports.length < 2) return;
    for (const wires of pairsOf(imports.flatMap(choicesOf))) {
      const [one, other] = wires;
      if (
        one.requirementNode !== other.requirementNode &&
        one.capabilityNode.owner.host !== other.capabilityNode.owner.host
      )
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

function choicesOf(requirementNode: RequirementNode): Choice[] {
  return requirementNode.options.flatMap(({ literal, capabilityNode }) =>
    capabilityNode ? [{ requirementNode, capabilityNode, literal }] : [],
  );
}
