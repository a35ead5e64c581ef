import { groupBy } from '../../server-core/api/collections';
import type { GraphEdge, GraphNode } from './graph';

const EDGE_CHARACTERS = 24;
const LONGEST_EDGE_LABEL = 48;

/** As many of a dotted name's last parts as fit, and `extra` more. The last part is always whole. */
function endOf(name: string, characters: number, extra = 0): string {
  const parts = name.split('.');
  let count = 1;
  while (count < parts.length && parts.slice(-count - 1).join('.').length <= characters) count++;
  return count + extra >= parts.length ? name : `…${parts.slice(-count - extra).join('.')}`;
}

/** A label for each node, by id. No two are the same, even if that takes more than `characters`. */
export function labelsOf(nodes: readonly GraphNode[], characters: number): Map<string, string> {
  const candidates = new Map(nodes.map((node, index) => [node.id, candidatesOf(node, index)]));
  const labelOf = ({ id }: GraphNode): string => candidates.get(id)?.[0] ?? '';
  for (;;) {
    const clashes = [...groupBy(nodes, labelOf).values()].filter((alike) => alike.length > 1);
    const movable = clashes.flat().filter(({ id }) => (candidates.get(id)?.length ?? 0) > 1);
    if (movable.length === 0) return new Map(nodes.map((node) => [node.id, labelOf(node)]));
    for (const { id } of movable) candidates.get(id)?.shift();
  }

  /** From the shortest label to one that no other node can have. */
  function candidatesOf({ title, note, bundle }: GraphNode, index: number): string[] {
    const [name = '', ...words] = title.split(' ');
    const hasNamesake = nodes.some((other, at) => at !== index && other.title === title);
    const endings = hasNamesake ? [bundle?.version ?? note, note, `${note} (${index + 1})`] : [''];
    return endings.flatMap((ending) =>
      (hasNamesake ? [0] : name.split('.').map((_, extra) => extra)).map((extra) =>
        [endOf(name, characters, extra), ...words, ending].join(' ').trim(),
      ),
    );
  }
}

/** The first thing that the edge is for, and the number of others. */
export function edgeLabelOf({ links: [first, ...more] }: GraphEdge): string {
  const text = (first?.label ?? '').replace(/\b[a-z]\w*(\.[a-z_][\w$-]*)+/gi, (name) =>
    endOf(name, EDGE_CHARACTERS),
  );
  const cut = text.length > LONGEST_EDGE_LABEL ? `${text.slice(0, LONGEST_EDGE_LABEL - 1)}…` : text;
  return more.length > 0 ? `${cut} +${more.length}` : cut;
}
