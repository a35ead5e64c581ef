import dagre from '@dagrejs/dagre';
import type { GraphEdge, GraphNode } from './graph';

export const NODE = { width: 176, height: 48 };
const LONGEST_LABEL = 30;
const CHARACTER_WIDTH = 6.2;

interface Point {
  readonly x: number;
  readonly y: number;
}

export interface Drawing {
  readonly width: number;
  readonly height: number;
  /** Each node's point is its centre. */
  readonly nodes: readonly (GraphNode & Point)[];
  readonly edges: readonly (GraphEdge & Point & { readonly text: string; readonly path: string })[];
}

/** Puts consumers on the left and providers on the right. */
export function layOut(nodes: readonly GraphNode[], edges: readonly GraphEdge[]): Drawing {
  const layout = new dagre.graphlib.Graph().setGraph({
    rankdir: 'LR',
    nodesep: 14,
    edgesep: 10,
    ranksep: 80,
    marginx: 24,
    marginy: 20,
  });
  // Ids are users' text, and the library keeps them as an object's keys.
  const keys = new Map(nodes.map(({ id }, index) => [id, `n${index}`]));
  const keyOf = (id: string): string => keys.get(id) ?? '';
  for (const { id } of nodes) layout.setNode(keyOf(id), { ...NODE });
  for (const edge of edges)
    layout.setEdge(keyOf(edge.from), keyOf(edge.to), {
      width: textOf(edge).length * CHARACTER_WIDTH,
      height: 18,
      labelpos: 'c',
    });
  dagre.layout(layout);
  const { width = 0, height = 0 } = layout.graph() as Partial<typeof NODE>;
  return {
    width,
    height,
    nodes: nodes.map((node) => {
      const { x, y } = layout.node(keyOf(node.id)) as Point;
      return { ...node, x, y };
    }),
    edges: edges.map((edge) => {
      const { x, y, points } = layout.edge(keyOf(edge.from), keyOf(edge.to)) as Point & { points: Point[] };
      const [from, to] = [edge.from, edge.to].map((id) => layout.node(keyOf(id)) as Point) as [Point, Point];
      const side = (Math.sign(to.x - from.x) * NODE.width) / 2;
      const text = textOf(edge);
      const reach = (Math.sign(side) * text.length * CHARACTER_WIDTH) / 2;
      // An edge runs level under its label, and from the side of one node to the side of the other.
      const between = points.slice(1, -1).flatMap((point) =>
        point.x === x
          ? [
              { x: x - reach, y },
              { x: x + reach, y },
            ]
          : point,
      );
      return {
        ...edge,
        x,
        y,
        text,
        path: curveThrough([{ x: from.x + side, y: from.y }, ...between, { x: to.x - side, y: to.y }]),
      };
    }),
  };
}

function textOf({ labels: [first = '', ...more] }: GraphEdge): string {
  const cut = first.length > LONGEST_LABEL ? `${first.slice(0, LONGEST_LABEL - 1)}…` : first;
  return more.length > 0 ? `${cut} +${more.length}` : cut;
}

function curveThrough(points: readonly Point[]): string {
  return points
    .map(({ x, y }, index) => {
      const before = points[index - 1];
      return before
        ? `C${(before.x + x) / 2},${before.y} ${(before.x + x) / 2},${y} ${x},${y}`
        : `M${x},${y}`;
    })
    .join(' ');
}
