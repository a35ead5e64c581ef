/** Graphs of bundles. An edge leads from what needs to what provides. */
import type { BundleInfo, Services } from '../../server-core/api/bundles';
import type { ResolutionProblem } from '../../server-core/api/resolution';

export interface GraphNode {
  readonly id: string;
  readonly title: string;
  readonly note: string;
  readonly tone?: 'own' | 'conflict';
}

export interface GraphEdge {
  readonly from: string;
  readonly to: string;
  readonly labels: readonly string[];
  readonly isConflict?: boolean;
}

export interface Graph {
  /** The first node is where a reader starts. */
  readonly nodes: readonly GraphNode[];
  readonly edges: readonly GraphEdge[];
}

export type WiredBundle = Pick<BundleInfo, 'id' | 'name' | 'version' | 'owner'> & {
  readonly wires: readonly Pick<BundleInfo['wires'][number], 'name' | 'providerId'>[];
};

type Link = Omit<GraphEdge, 'labels'> & { readonly label: string };

export function packageLinks(bundles: readonly WiredBundle[]): Link[] {
  return bundles.flatMap(({ id, wires }) =>
    wires.flatMap(({ name, providerId }) => (providerId ? { from: id, to: providerId, label: name } : [])),
  );
}

/** Links a service's user to each provider that it can see. A provider in its own scope hides the rest. */
export function serviceLinks(bundles: readonly BundleInfo[], { used, registered }: Services): Link[] {
  const scopes = new Map(bundles.map(({ id, scope }) => [id, scope]));
  return used.flatMap(({ bundleId, name }) => {
    const within = (scope: string | undefined): typeof registered =>
      registered.filter((each) => each.name === name && each.scope === scope);
    const own = within(scopes.get(bundleId));
    return (own.length > 0 ? own : within(undefined)).map((service) => ({
      from: bundleId,
      to: service.bundleId,
      label: name,
    }));
  });
}

/** The bundles that `isOwn` picks, all that they lead to, and those that lead straight to them. */
export function graphOf(
  bundles: readonly WiredBundle[],
  links: readonly Link[],
  isOwn: (bundle: WiredBundle) => boolean,
): Graph {
  const own = new Set(
    bundles
      .filter(isOwn)
      .reverse()
      .map(({ id }) => id),
  );
  const outgoing = Map.groupBy(links, ({ from }) => from);
  const reached = new Set(own);
  for (const id of reached) for (const { to } of outgoing.get(id) ?? []) reached.add(to);
  for (const { from, to } of links) if (own.has(to)) reached.add(from);
  const byId = new Map(bundles.map((bundle) => [bundle.id, bundle]));
  const nodes = [...reached].flatMap((id): GraphNode | [] => {
    const bundle = byId.get(id);
    if (!bundle) return [];
    const { name, version, owner } = bundle;
    const note = owner
      ? owner.name === name
        ? version
        : `${version} · in ${owner.name}`
      : `${version} · repository`;
    return { id, title: name, note, tone: own.has(id) ? 'own' : undefined };
  });
  return {
    nodes,
    edges: merged(links.filter(({ from, to }) => [from, to].every((id) => reached.has(id) && byId.has(id)))),
  };
}

/** The chains of a failed resolution, joined where they share a bundle. Where each ends is marked. */
export function graphOfFailure(problems: readonly ResolutionProblem[]): Graph {
  const nodes = new Map<string, GraphNode>();
  const links: Link[] = [];
  for (const { kind, subject, chains } of problems) {
    for (const chain of chains) {
      for (const [step, { bundle, says }] of chain.entries()) {
        const next = chain[step + 1]?.bundle;
        if (!nodes.has(bundle))
          nodes.set(bundle, {
            id: bundle,
            title: bundle,
            note: '',
            tone: nodes.size === 0 ? 'own' : undefined,
          });
        if (next !== undefined)
          links.push({
            from: bundle,
            to: next,
            label: says,
            isConflict: chains.length > 1 && next === chain.at(-1)?.bundle,
          });
        else if (!kind.startsWith('missing'))
          nodes.set(bundle, { id: bundle, title: bundle, note: says, tone: 'conflict' });
        else {
          const id = `missing ${subject ?? ''}`;
          nodes.set(id, { id, title: subject ?? 'Something', note: 'nothing provides it', tone: 'conflict' });
          links.push({ from: bundle, to: id, label: says, isConflict: true });
        }
      }
    }
  }
  return { nodes: [...nodes.values()], edges: merged(links) };
}

export function neighboursOf({ nodes, edges }: Graph): Map<string, Set<string>> {
  const neighbours = new Map(nodes.map(({ id }) => [id, new Set<string>()]));
  for (const { from, to } of edges) neighbours.get(from)?.add(to);
  for (const { from, to } of edges) neighbours.get(to)?.add(from);
  return neighbours;
}

function merged(links: readonly Link[]): GraphEdge[] {
  const pairs = Map.groupBy(
    links.filter(({ from, to }) => from !== to),
    ({ from, to }) => JSON.stringify([from, to]),
  );
  return [...pairs.values()].flatMap(([first, ...more]) =>
    first
      ? {
          ...first,
          labels: [...new Set([first, ...more].map(({ label }) => label))],
          isConflict: [first, ...more].some((each) => each.isConflict),
        }
      : [],
  );
}
