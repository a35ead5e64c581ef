import '@xyflow/react/dist/base.css';
import { Position, ReactFlow, type Viewport } from '@xyflow/react';
import { Maximize, ZoomIn, ZoomOut } from 'lucide-react';
import { useId, useState, type KeyboardEvent, type ReactNode } from 'react';
import { Button } from '../components/Button';
import { useSize } from '../components/use-size';
import styles from './Graph.module.css';
import { BundleNode, WireEdge, type Emphasis, type FlowEdge, type FlowNode } from './GraphElements';
import type { GraphEdge, Selection } from './graph';
import type { Drawing, DrawnNode, Size } from './lay-out';
import { centredOn, fitted, fittedTo, isInView, MAX_ZOOM, MIN_ZOOM, READABLE_ZOOM, zoomed } from './viewport';

const [NODE_TYPES, EDGE_TYPES] = [{ bundle: BundleNode }, { wire: WireEdge }];
const ZOOM_STEP = 1.3;
const PAN_STEP = 60;
/** The edges bring their own paths, but React Flow draws only those whose nodes have handles. */
const HANDLES = [
  { type: 'source', position: Position.Right, x: 0, y: 0 },
  { type: 'target', position: Position.Left, x: 0, y: 0 },
] satisfies FlowNode['handles'];

interface GraphCanvasProps {
  readonly drawing: Drawing;
  /** The ids of nodes to bring close. A new list does that again. */
  readonly sought?: readonly string[];
  readonly emphasisOf: (element: DrawnNode | GraphEdge) => Emphasis | undefined;
  readonly hiddenCountOf: (id: string) => number;
  readonly onSelect: (selection: Selection | undefined) => void;
}

/** Keeps the drawing or the sought nodes in view, at any size of the window, until the user pans or zooms. */
export function GraphCanvas({
  drawing,
  sought,
  emphasisOf,
  hiddenCountOf,
  onSelect,
}: GraphCanvasProps): ReactNode {
  const arrow = useId();
  const [frame, size] = useSize<HTMLDivElement>();
  const [move, setMove] = useState<{ viewport: Viewport | 'whole'; drawing: Drawing; sought?: object }>();
  const moveTo = (changed: Viewport | 'whole'): void => setMove({ viewport: changed, drawing, sought });
  const wanted = move?.drawing === drawing && move.sought === sought ? move.viewport : undefined;
  const viewport =
    typeof wanted === 'object' ? wanted : viewportOf(drawing, wanted ? undefined : sought, size);
  const zoom = (factor: number): void => moveTo(zoomed(viewport, factor, size));
  const pan = (right: number, down: number): void =>
    moveTo({ ...viewport, x: viewport.x - right * PAN_STEP, y: viewport.y - down * PAN_STEP });

  const handleKeyDown = (event: KeyboardEvent): void => {
    const actions: Partial<Record<string, () => void>> = {
      ArrowLeft: () => pan(-1, 0),
      ArrowRight: () => pan(1, 0),
      ArrowUp: () => pan(0, -1),
      ArrowDown: () => pan(0, 1),
      '+': () => zoom(ZOOM_STEP),
      '=': () => zoom(ZOOM_STEP),
      '-': () => zoom(1 / ZOOM_STEP),
      '0': () => moveTo('whole'),
      Escape: () => onSelect(undefined),
    };
    const action = event.ctrlKey || event.metaKey ? undefined : actions[event.key];
    if (action) event.preventDefault();
    action?.();
  };

  const nodes = drawing.nodes.map((node): FlowNode => {
    const { id, x, y, width, height } = node;
    return {
      id,
      type: 'bundle',
      position: { x: x - width / 2, y: y - height / 2 },
      width,
      height,
      handles: HANDLES,
      data: {
        node,
        emphasis: emphasisOf(node),
        hiddenCount: hiddenCountOf(id),
        onPress: () => onSelect({ id }),
        onFocus: () => !isInView(node, viewport, size) && moveTo(centredOn(node, viewport, size)),
      },
    };
  });
  const edges = drawing.edges.map((edge, index): FlowEdge => ({
    id: String(index),
    type: 'wire',
    source: edge.from,
    target: edge.to,
    // The panel lists the wires for the keyboard and for a screen reader.
    domAttributes: { 'aria-hidden': true },
    data: { edge, emphasis: emphasisOf(edge), arrow },
  }));
  return (
    <div className={styles.canvas}>
      <div ref={frame} role="group" aria-label="Graph" tabIndex={0} onKeyDown={handleKeyDown}>
        <svg width={0} height={0} aria-hidden>
          <marker
            id={arrow}
            viewBox="0 0 8 8"
            refX="8"
            refY="4"
            markerWidth="6"
            markerHeight="6"
            orient="auto"
          >
            <path d="M0,0 8,4 0,8z" fill="context-stroke" />
          </marker>
        </svg>
        {size.width > 0 && size.height > 0 && (
          <ReactFlow
            {...{ nodes, edges, viewport }}
            nodeTypes={NODE_TYPES}
            edgeTypes={EDGE_TYPES}
            minZoom={MIN_ZOOM}
            maxZoom={MAX_ZOOM}
            onViewportChange={moveTo}
            onEdgeClick={(_, { source, target: to }) => onSelect({ from: source, to })}
            onPaneClick={() => onSelect(undefined)}
            nodesDraggable={false}
            nodesConnectable={false}
            nodesFocusable={false}
            edgesFocusable={false}
            elementsSelectable={false}
            zoomOnDoubleClick={false}
            deleteKeyCode={null}
            panActivationKeyCode={null}
            disableKeyboardA11y
            attributionPosition="bottom-left"
          />
        )}
      </div>
      <div className={styles.controls}>
        <Button
          variant="quiet"
          aria-label="Zoom out"
          title="Zoom out (-)"
          onClick={() => zoom(1 / ZOOM_STEP)}
        >
          <ZoomOut size={15} />
        </Button>
        <Button variant="quiet" aria-label="Zoom in" title="Zoom in (+)" onClick={() => zoom(ZOOM_STEP)}>
          <ZoomIn size={15} />
        </Button>
        <Button
          variant="quiet"
          aria-label="Fit"
          title="Show the whole graph (0)"
          onClick={() => moveTo('whole')}
        >
          <Maximize size={15} />
        </Button>
      </div>
    </div>
  );
}

/** A drawing that can be read whole stays whole. */
function viewportOf(drawing: Drawing, sought: readonly string[] | undefined, frame: Size): Viewport {
  const whole = fitted(drawing, frame);
  const nodes = drawing.nodes.filter(({ id }) => sought?.includes(id));
  return nodes.length === 0 || whole.zoom >= READABLE_ZOOM ? whole : fittedTo(nodes, frame);
}
