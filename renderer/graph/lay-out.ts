import dagre from '@dagrejs/dagre';
import type { Graph, GraphEdge, GraphNode } from './graph';
import { edgeLabelOf, labelsOf } from './labels';

interface Style {
  /** The length that a node's label should keep to. */
  readonly characters: number;
  /** As in Graph.module.css. */
  readonly font: string;
  readonly height: number;
  readonly padding: number;
  readonly gaps: { readonly nodesep: number; readonly edgesep: number; readonly ranksep: number };
  readonly showsNotes?: boolean;
  readonly labelsEdges?: boolean;
}

const WITH_NOTES: Style = {
  characters: 26,
  font: '600 13px',
  height: 48,
  padding: 28,
  gaps: { nodesep: 14, edgesep: 10, ranksep: 56 },
  showsNotes: true,
};
const WITH_LABELS: Style = { ...WITH_NOTES, labelsEdges: true };
const COMPACT: Style = {
  characters: 16,
  font: '13px',
  height: 28,
  padding: 20,
  gaps: { nodesep: 8, edgesep: 1, ranksep: 30 },
};
/** A graph with more nodes has no room for notes in any window. */
const FEW_NODES = 16;
/** A drawing of this size can still be read in the smallest window. */
const READABLE = { width: 1000, height: 640 };
const WIDEST_NODE = 340;
const NOTE_FONT = '11px';

interface Point {
  readonly x: number;
  readonly y: number;
}

export interface Size {
  readonly width: number;
  readonly height: number;
}

/** The point is the node's centre. */
export interface DrawnNode extends GraphNode, Point, Size {
  readonly label: string;
  readonly showsNote: boolean;
}

/** The point is the centre of the label. */
export interface DrawnEdge extends GraphEdge, Point {
  readonly label: string;
  readonly path: string;
}

export interface Drawing extends Size {
  readonly nodes: readonly DrawnNode[];
  readonly edges: readonly DrawnEdge[];
}

/** Puts consumers on the left and providers on the right, with as many words as leave the drawing readable. */
export function layOut(graph: Graph): Drawing {
  if (graph.nodes.length > FEW_NODES) return draw(graph, COMPACT);
  // The words are what a failure's graph is for.
  if (graph.nodes.some(({ tone }) => tone === 'conflict')) return draw(graph, WITH_LABELS);
  const isReadable = ({ width, height }: Size): boolean =>
    width <= READABLE.width && height <= READABLE.height;
  return (
    [WITH_LABELS, WITH_NOTES].map((style) => draw(graph, style)).find(isReadable) ?? draw(graph, COMPACT)
  );
}

function draw({ nodes, edges }: Graph, style: Style): Drawing {
  const { characters, font, height, padding, gaps, showsNotes = false, labelsEdges } = style;
  const [labels, widthOf] = [labelsOf(nodes, characters), textMeasurer()];
  const layout = new dagre.graphlib.Graph().setGraph({ rankdir: 'LR', ...gaps });
  // Ids are users' text, and the library keeps them as an object's keys.
  const keys = new Map(nodes.map(({ id }, index) => [id, `n${index}`]));
  const keyOf = (id: string): string => keys.get(id) ?? '';
  const edgeLabels = new Map(edges.map((edge) => [edge, labelsEdges ? edgeLabelOf(edge) : '']));
  for (const { id, note } of nodes) {
    const text = Math.max(widthOf(labels.get(id) ?? '', font), showsNotes ? widthOf(note, NOTE_FONT) : 0);
    layout.setNode(keyOf(id), { width: Math.min(WIDEST_NODE, text + padding), height });
  }
  for (const [{ from, to }, label] of edgeLabels)
    layout.setEdge(
      keyOf(from),
      keyOf(to),
      label ? { width: widthOf(label, NOTE_FONT), height: 18, labelpos: 'c' } : {},
    );
  dagre.layout(layout);

  const boxOf = (id: string): Point & Size => {
    const { x, y, width } = layout.node(keyOf(id)) as Point & Size;
    return { x, y, width, height };
  };
  return {
    width: (layout.graph() as Partial<Size>).width ?? 0,
    height: (layout.graph() as Partial<Size>).height ?? 0,
    nodes: nodes.map((node) => ({
      ...node,
      ...boxOf(node.id),
      label: labels.get(node.id) ?? '',
      showsNote: showsNotes,
    })),
    edges: [...edgeLabels].map(([edge, label]) => {
      const route = layout.edge(keyOf(edge.from), keyOf(edge.to)) as Route;
      return {
        ...edge,
        x: route.x ?? 0,
        y: route.y ?? 0,
        label,
        path: pathOf(boxOf(edge.from), boxOf(edge.to), route),
      };
    }),
  };
}

/** The way of an edge, with the place and width of its label if it has one. */
type Route = Partial<Point & Size> & { readonly points: readonly Point[] };

/** An edge runs level under its label, and from the side of one node to the side of the other. */
function pathOf(from: Point & Size, to: Point & Size, { x, width = 0, points }: Route): string {
  const half = Math.sign(to.x - from.x) / 2;
  const between = points
    .slice(1, -1)
    .flatMap((point) =>
      point.x === x ? [-half, half].map((side) => ({ ...point, x: x + side * width })) : point,
    );
  const all = [
    { x: from.x + half * from.width, y: from.y },
    ...between,
    { x: to.x - half * to.width, y: to.y },
  ];
  return all
    .map((point, index) => {
      const before = all[index - 1];
      if (!before) return `M${point.x},${point.y}`;
      const middle = (before.x + point.x) / 2;
      return `C${middle},${before.y} ${middle},${point.y} ${point.x},${point.y}`;
    })
    .join(' ');
}

function textMeasurer(): (text: string, font: string) => number {
  const context = new OffscreenCanvas(1, 1).getContext('2d');
  const family = getComputedStyle(document.body).fontFamily;
  return (text, font) => {
    if (context) context.font = `${font} ${family}`;
    return Math.ceil(context?.measureText(text).width ?? 0);
  };
}
