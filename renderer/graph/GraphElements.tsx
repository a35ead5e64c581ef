/** The nodes and edges that React Flow draws. */
import { BaseEdge, type Edge, type EdgeProps, type Node, type NodeProps } from '@xyflow/react';
import type { ReactNode } from 'react';
import { Name } from '../components/Name';
import styles from './Graph.module.css';
import type { DrawnEdge, DrawnNode } from './lay-out';

/** How an element stands to what is chosen or searched for. Absent while nothing is. */
export type Emphasis = 'chosen' | 'near' | 'far';

export type FlowNode = Node<{
  readonly node: DrawnNode;
  readonly emphasis?: Emphasis;
  /** The number of the node's neighbours that are not drawn. */
  readonly hiddenCount: number;
  readonly onPress: () => void;
  readonly onFocus: () => void;
}>;

export type FlowEdge = Edge<{
  readonly edge: DrawnEdge;
  readonly emphasis?: Emphasis;
  readonly arrow: string;
}>;

export function BundleNode({
  data: { node, emphasis, hiddenCount, onPress, onFocus },
}: NodeProps<FlowNode>): ReactNode {
  const { title, label, note, tone, showsNote } = node;
  const more = hiddenCount > 0 ? `+${hiddenCount}` : '';
  return (
    <button
      type="button"
      className={styles.node}
      data-tone={tone}
      data-emphasis={emphasis}
      aria-label={[title, note, more].filter(Boolean).join(' ')}
      aria-pressed={emphasis === 'chosen'}
      onClick={onPress}
      onFocus={onFocus}
    >
      {showsNote ? (
        <strong>
          <Name text={label} whole={title} />
        </strong>
      ) : (
        <Name text={label} whole={`${title} ${note}`} />
      )}{' '}
      {showsNote && note && (
        <small>
          <Name text={note} />
        </small>
      )}{' '}
      {more && <b>{more}</b>}
    </button>
  );
}

export function WireEdge({ data }: EdgeProps<FlowEdge>): ReactNode {
  if (!data) return undefined;
  const { path, label, x, y, links, isConflict } = data.edge;
  return (
    <g className={styles.edge} data-conflict={isConflict} data-emphasis={data.emphasis}>
      <title>{links.map((link) => link.label).join('\n')}</title>
      <BaseEdge path={path} markerEnd={`url(#${data.arrow})`} interactionWidth={10} />
      {label && (
        <text x={x} y={y - 5}>
          {label}
        </text>
      )}
    </g>
  );
}
