import type { Hop, Offer, Option, Part, Slot } from './graph';
import type { Literal } from './solver';
import type { Stakes } from './stakes';

export interface Source {
  readonly offer: Offer;
  /** The wires that lead to it; none for a bundle's own export. */
  readonly hops: readonly Hop[];
}

/** Where a host gets a package from, given some choices. Require-Bundle can split it over several sources. */
export interface Sight {
  readonly host: Part;
  readonly sources: readonly Source[];
  /** The choices that make it so. */
  readonly when: readonly Literal[];
}

/** Says which option holds. */
export type Picker = (options: readonly Option[]) => Option | undefined;

/** OSGi's class-loading order for one package: an import, else own content and required bundles. */
export function look(viewer: Part, name: string, stakes: Stakes, picker: Picker): Sight {
  const picked = new Map<Slot | Part, Option | undefined>();
  const pick = (question: Slot | Part, options: readonly Option[]): Option | undefined => {
    if (!picked.has(question)) picked.set(question, picker(options));
    return picked.get(question);
  };
  const isAttached = (part: Part): boolean =>
    part === part.host ||
    pick(part, [{ literal: part.literal }, { literal: -part.literal }])?.literal === part.literal;
  const wireOf = (slot: Slot): Hop[] => {
    const offer = isAttached(slot.part) ? pick(slot, slot.options)?.offer : undefined;
    return offer ? [{ slot, offer }] : [];
  };
  const exportsOf = (host: Part): Offer[] =>
    stakes.of(host, name).exports.filter(({ part }) => isAttached(part));
  const visited = new Set([viewer]);

  function seenBy(host: Part, hops: readonly Hop[]): Source[] {
    const imported = stakes
      .of(host, name)
      .imports.flatMap(wireOf)
      .find(({ offer }) => offer.part.host !== host);
    return imported ? heldBy(imported.offer.part.host, [...hops, imported]) : heldBy(host, hops);
  }

  function heldBy(host: Part, hops: readonly Hop[]): Source[] {
    return [
      ...through(stakes.routesInto(host, name), hops),
      ...exportsOf(host).map((offer) => ({ offer, hops })),
    ];
  }

  function through(requiredBundles: readonly Slot[], hops: readonly Hop[]): Source[] {
    return requiredBundles.flatMap(wireOf).flatMap((hop) => {
      const { host } = hop.offer.part;
      if (visited.has(host)) return [];
      visited.add(host);
      if (exportsOf(host).length > 0) return seenBy(host, [...hops, hop]);
      const reexported = stakes.routesInto(host, name).filter(({ requirement }) => requirement.isReexported);
      return through(reexported, [...hops, hop]);
    });
  }

  const sources = seenBy(viewer, []);
  const choices = [...picked.values()].flatMap((option) => option?.literal ?? []);
  return { host: viewer, sources, when: [viewer.literal, ...choices] };
}

/** Runs `ask` once for each way of answering its questions, in order of preference. */
export function* everyWay<Result>(ask: (picker: Picker) => Result): Generator<Result> {
  const answers: number[] = [];
  do {
    const counts: number[] = [];
    yield ask((options) => options[(answers[counts.push(options.length) - 1] ??= 0)]);
    while (answers.length > 0 && (answers.at(-1) ?? 0) + 1 >= (counts[answers.length - 1] ?? 0))
      answers.pop();
    if (answers.length > 0) answers.push((answers.pop() ?? 0) + 1);
  } while (answers.length > 0);
}

/** Names the set of bundles that a package comes from. */
export function providersKeyOf({ sources }: Sight): string {
  return [...new Set(sources.map(({ offer }) => offer.part.host.literal))].sort().join();
}

/** A part of a split package agrees with the whole of it. */
export function areCompatible(one: Sight, other: Sight): boolean {
  const covers = (whole: Sight, part: Sight): boolean =>
    part.sources.every(({ offer }) =>
      whole.sources.some((source) => source.offer.part.host === offer.part.host),
    );
  return covers(one, other) || covers(other, one);
}
