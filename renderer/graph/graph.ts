/** Graphs of bundles. An edge leads from what needs to what provides. */
import type { BundleInfo, BundleWire, Services } from '../../server-core/api/bundles';
import type { ResolutionProblem } from '../../server-core/api/resolution';
import { wordFilter } from '../components/word-filter';

export interface GraphNode {
  readonly id: string;
  readonly title: string;
  readonly note: string;
  readonly tone?: 'own' | 'conflict';
  /** Absent in the graph of a failure. */
  readonly bundle?: Pick<WiredBundle, 'version' | 'exports'>;
}

/** One thing that a bundle needs of another: a package or a service, or in a failure the resolver's words. */
export interface Link {
  readonly from: string;
  readonly to: string;
  readonly label: string;
  readonly isConflict?: boolean;
  readonly wire?: Wire;
}

/** All the links from one bundle to another. */
export interface GraphEdge extends Pick<Link, 'from' | 'to' | 'isConflict'> {
  readonly links: readonly Link[];
}

export interface Graph {
  /** The first node is where a reader starts. */
  readonly nodes: readonly GraphNode[];
  readonly edges: readonly GraphEdge[];
}

export type Selection = Pick<GraphNode, 'id'> | Pick<GraphEdge, 'from' | 'to'>;

/** A dump from an earlier release has only a wire's name and provider. */
type Wire = Pick<BundleWire, 'name'> & Partial<BundleWire>;

export type WiredBundle = Pick<BundleInfo, 'id' | 'name' | 'version' | 'owner' | 'exports'> & {
  readonly wires: readonly Wire[];
};

export function packageLinks(bundles: readonly WiredBundle[]): Link[] {
  return bundles.flatMap(({ id, wires }) =>
    wires.flatMap((wire) =>
      wire.providerId ? { from: id, to: wire.providerId, label: wire.name, wire } : [],
    ),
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
    const { name, version, owner, exports } = bundle;
    const note = owner
      ? owner.name === name
        ? version
        : `${version} · in ${owner.name}`
      : `${version} · repository`;
    return { id, title: name, note, tone: own.has(id) ? 'own' : undefined, bundle: { version, exports } };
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

/** The shortest way to a node from what was deployed. It is empty for such a node itself, and absent if there is none. */
export function pathTo({ nodes, edges }: Graph, id: string): GraphEdge[] | undefined {
  const outgoing = Map.groupBy(edges, ({ from }) => from);
  const starts = nodes.filter(({ tone }, index) => tone === 'own' || index === 0);
  const paths = new Map<string, GraphEdge[]>(starts.map((node) => [node.id, []]));
  for (const [from, path] of paths)
    for (const edge of outgoing.get(from) ?? []) if (!paths.has(edge.to)) paths.set(edge.to, [...path, edge]);
  return paths.get(id);
}

/** The nodes whose names match, and then those that provide a package or a service that does, with that as their note. */
export function searchGraph({ nodes, edges }: Graph, text: string): GraphNode[] {
  if (!text.trim()) return [];
  const matches = wordFilter(text);
  const incoming = Map.groupBy(edges, ({ to }) => to);
  const named = nodes.filter(({ title, bundle }) => matches(title, bundle?.version));
  const providers = nodes.flatMap((node) => {
    const wired = (incoming.get(node.id) ?? []).flatMap(({ links }) => links.map(({ label }) => label));
    const match = [...wired, ...(node.bundle?.exports ?? []).map(({ name }) => name)].find((name) =>
      matches(name),
    );
    return match === undefined || named.includes(node) ? [] : { ...node, note: match };
  });
  return [...named, ...providers];
}

function merged(links: readonly Link[]): GraphEdge[] {
  const pairs = Map.groupBy(
    links.filter(({ from, to }) => from !== to),
    ({ from, to }) => JSON.stringify([from, to]),
  );
  return [...pairs.values()].flatMap((all) =>
    all[0]
      ? {
          from: all[0].from,
          to: all[0].to,
          links: [...new Map(all.map((link) => [link.label, link])).values()],
          isConflict: all.some((each) => each.isConflict),
        }
      : [],
  );
}
