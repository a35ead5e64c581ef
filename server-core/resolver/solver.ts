import type { StepCounter, Pausable } from './step-counter';

/** A variable's number, negated for "not". */
export type Literal = number;

interface Clause<Tag> {
  readonly literals: readonly Literal[];
  readonly tag?: Tag;
  /** For a learnt clause: the clauses, and the variables known without any decision, that imply it. */
  readonly premises?: readonly Clause<Tag>[];
  readonly facts?: readonly number[];
}

interface Variable<Tag> {
  /** 1 for true, -1 for false, or 0 while the variable is unassigned. */
  value: number;
  level: number;
  reason?: Clause<Tag>;
  readonly wantingTrue: Clause<Tag>[];
  readonly wantingFalse: Clause<Tag>[];
  /** The choices to make once the variable is true. */
  choices?: (readonly Literal[])[];
}

/** The next choice to look at, as an index into the trail and one into that literal's `choices`. */
interface Cursor {
  readonly literal: number;
  readonly choice: number;
}

/** The cost of a stored clause in steps, so that a budget bounds memory too. */
const CLAUSE_COST = 10;

/**
 * A clause-learning satisfiability solver that decides nothing but the given choices, in order, each for its
 * first possible option. So its answer is the most preferred one. A variable that nothing forces is false.
 *
 * After a conflict it undoes one decision, not all back to the cause, or many independent conflicts would
 * each redo everything. A literal may therefore lie on the trail after ones of a higher level.
 */
export class Solver<Tag> {
  private readonly variables: Variable<Tag>[] = [];
  private readonly trail: Literal[] = [];
  private readonly decisions: { readonly trailLength: number; readonly cursor: Cursor }[] = [];
  private propagated = 0;
  private cursor: Cursor = { literal: 0, choice: 0 };
  private refuted?: Clause<Tag>;

  constructor(private readonly counter: StepCounter) {}

  newVariable(): Literal {
    return this.variables.push({ value: 0, level: 0, wantingTrue: [], wantingFalse: [] });
  }

  /** At least one of `literals` must hold. This discards the last solution. */
  require(literals: readonly Literal[], tag?: Tag): void {
    this.undoDownTo(0);
    const clause = this.store({ literals: [...new Set(literals)], tag });
    if (this.breaks(clause)) this.refuted ??= clause;
  }

  /** If `guard` holds then one of `options` must, and an earlier one is better. */
  choose(guard: Literal, options: readonly Literal[]): void {
    this.require([-guard, ...options]);
    if (options.length > 1) (this.variableOf(guard).choices ??= []).push(options);
  }

  /** False if there is no solution. */
  *solve(): Pausable<boolean> {
    while (!this.refuted) {
      if (this.counter.spend(1)) yield;
      const next = this.trail[this.propagated];
      if (next !== undefined) this.propagate(next);
      else if (!this.decide()) return true;
    }
    return false;
  }

  holds(literal: Literal): boolean {
    return this.variableOf(literal).value > 0 === literal > 0;
  }

  /** After `solve` has failed: the tags of the clauses that were needed to prove there is no solution. */
  unsatisfiableCore(): Set<Tag> {
    const tags = new Set<Tag>();
    const clauses = new Set<Clause<Tag>>();
    const facts = new Set(this.refuted?.literals.map(Math.abs));
    const include = (first: Clause<Tag> | undefined): void => {
      const pending = first ? [first] : [];
      for (let clause = pending.pop(); clause; clause = pending.pop()) {
        if (clauses.has(clause)) continue;
        clauses.add(clause);
        if (clause.tag !== undefined) tags.add(clause.tag);
        for (const premise of clause.premises ?? []) pending.push(premise);
        for (const fact of clause.facts ?? []) facts.add(fact);
      }
    };
    include(this.refuted);
    for (const fact of facts) {
      const { reason } = this.variableOf(fact);
      include(reason);
      for (const literal of reason?.literals ?? []) facts.add(Math.abs(literal));
    }
    return tags;
  }

  private propagate(literal: Literal): void {
    this.propagated += 1;
    const { wantingTrue, wantingFalse } = this.variableOf(literal);
    const conflict = (literal > 0 ? wantingFalse : wantingTrue).find((clause) => this.breaks(clause));
    if (conflict) this.learnFrom(conflict);
  }

  /** True if every literal is false. If just one is unassigned and none is true, makes that one true. */
  private breaks(clause: Clause<Tag>): boolean {
    let open: Literal | undefined;
    for (const literal of clause.literals) {
      this.counter.steps += 1;
      const value = this.valueOf(literal);
      if (value > 0 || (value === 0 && open !== undefined)) return false;
      if (value === 0) open = literal;
    }
    if (open !== undefined) this.assign(open, clause);
    return open === undefined;
  }

  private decide(): boolean {
    for (let { literal: index, choice } = this.cursor; index < this.trail.length; index += 1, choice = 0) {
      const guard = this.trail[index] ?? 0;
      const choices = (guard > 0 && this.variableOf(guard).choices) || [];
      for (let options = choices[choice]; options; options = choices[++choice]) {
        this.counter.steps += options.length;
        if (options.some((option) => this.valueOf(option) > 0)) continue;
        const best = options.find((option) => this.valueOf(option) === 0);
        if (best === undefined) continue;
        this.cursor = { literal: index, choice };
        this.decisions.push({ trailLength: this.trail.length, cursor: this.cursor });
        this.assign(best);
        return true;
      }
    }
    return false;
  }

  /** Resolves the conflict back to one literal of its highest level, and asserts the opposite of that. */
  private learnFrom(conflict: Clause<Tag>): void {
    const level = this.highestLevelIn(conflict.literals);
    if (level === 0) return void (this.refuted = conflict);
    this.undoDownTo(level);
    const seen = new Set<number>();
    const [earlier, facts, premises]: [Literal[], number[], Clause<Tag>[]] = [[], [], []];
    let unresolved = 0;
    const absorb = (clause: Clause<Tag>): void => {
      premises.push(clause);
      this.counter.steps += clause.literals.length;
      for (const literal of clause.literals.filter((each) => !seen.has(Math.abs(each)))) {
        seen.add(Math.abs(literal));
        const itsLevel = this.variableOf(literal).level;
        if (itsLevel === level) unresolved += 1;
        else if (itsLevel > 0) earlier.push(literal);
        else facts.push(Math.abs(literal));
      }
    };
    absorb(conflict);
    for (let index = this.trail.length - 1; ; index -= 1) {
      const literal = this.trail[index] ?? 0;
      const variable = this.variableOf(literal);
      if (!seen.has(Math.abs(literal)) || variable.level !== level) continue;
      if (--unresolved > 0 && variable.reason) {
        absorb(variable.reason);
        continue;
      }
      this.undoDownTo(level - 1);
      const isNew = premises.length > 1;
      return this.assign(
        -literal,
        isNew ? this.store({ literals: [-literal, ...earlier], premises, facts }) : conflict,
      );
    }
  }

  private assign(literal: Literal, reason?: Clause<Tag>): void {
    const variable = this.variableOf(literal);
    // An unassigned variable's level is 0, so it does not count towards its own new level.
    variable.level = reason ? this.highestLevelIn(reason.literals) : this.decisions.length;
    variable.value = Math.sign(literal);
    variable.reason = reason;
    this.trail.push(literal);
  }

  private undoDownTo(level: number): void {
    const decision = this.decisions[level];
    if (!decision) return;
    this.counter.steps += this.trail.length - decision.trailLength;
    for (const literal of this.trail.splice(decision.trailLength)) {
      const variable = this.variableOf(literal);
      if (variable.level <= level) this.trail.push(literal);
      else variable.value = variable.level = 0;
    }
    this.propagated = Math.min(this.propagated, decision.trailLength);
    this.cursor = decision.cursor;
    this.decisions.length = level;
  }

  private store(clause: Clause<Tag>): Clause<Tag> {
    this.counter.steps += CLAUSE_COST;
    for (const literal of clause.literals)
      this.variableOf(literal)[literal > 0 ? 'wantingTrue' : 'wantingFalse'].push(clause);
    return clause;
  }

  private highestLevelIn(literals: readonly Literal[]): number {
    return literals.reduce((highest, literal) => Math.max(highest, this.variableOf(literal).level), 0);
  }

  private valueOf(literal: Literal): number {
    return this.variableOf(literal).value * Math.sign(literal);
  }

  private variableOf(literal: Literal): Variable<Tag> {
    const variable = this.variables[Math.abs(literal) - 1];
    if (!variable) throw new RangeError(`There is no variable ${literal}.`);
    return variable;
  }
}
