import { useEffect, useId, useMemo, useRef, useState, type ReactNode } from 'react';
import { Button } from '../components/Button';
import { Choice } from '../components/Choice';
import { Table } from '../components/layout';
import layout from '../components/layout.module.css';
import { counted } from '../components/numbers';
import { useSize } from '../components/use-size';
import styles from './Graph.module.css';
import { neighboursOf, type Graph } from './graph';
import { layOut, NODE } from './lay-out';

/** A graph up to this size is shown whole. */
const FEW_NODES = 16;
/** Each press on a bundle brings in this many more of its neighbours. */
const STEP = 8;
/** A wide graph shrinks this far to fit, and then scrolls. */
const MIN_ZOOM = 0.75;

/** Starts at one bundle, and grows where the reader presses. */
export function GraphView({ graph }: { readonly graph: Graph }): ReactNode {
  const neighbours = useMemo(() => neighboursOf(graph), [graph]);
  const hiddenAround = (id: string, shown: ReadonlySet<string>): string[] =>
    [...(neighbours.get(id) ?? [])].filter((each) => !shown.has(each));
  const around = (id: string, shown: ReadonlySet<string>): Set<string> =>
    new Set([...shown, id, ...hiddenAround(id, shown).slice(0, STEP)]);
  const [expansion, setExpansion] = useState<{ focus: string; shown: ReadonlySet<string> }>();
  const [chosen, setChosen] = useState<string>();
  const isFew = graph.nodes.length <= FEW_NODES;
  const start = graph.nodes[0]?.id ?? '';
  const { focus, shown } =
    expansion && neighbours.has(expansion.focus)
      ? expansion
      : { focus: start, shown: isFew ? new Set(neighbours.keys()) : around(start, new Set()) };
  const shownKey = [...shown].join('\n');
  const drawing = useMemo(() => {
    const ids = new Set(shownKey.split('\n'));
    return layOut(
      graph.nodes.filter(({ id }) => ids.has(id)),
      graph.edges.filter(({ from, to }) => ids.has(from) && ids.has(to)),
    );
  }, [graph, shownKey]);

  const [frame, frameSize] = useSize<HTMLDivElement>();
  const zoom = Math.max(MIN_ZOOM, Math.min(1, frameSize.width / drawing.width));
  const canvas = useRef<HTMLDivElement>(null);
  useEffect(() => {
    canvas.current
      ?.querySelector('[aria-pressed="true"]')
      ?.scrollIntoView({ block: 'nearest', inline: 'center' });
  }, [shownKey]);
  const focusOn = (id: string): void => {
    setExpansion({ focus: id, shown: around(id, new Set()) });
    setChosen(id);
  };
  const titleOf = (id: string): string => graph.nodes.find((node) => node.id === id)?.title ?? '';
  const arrow = useId();
  const choices = graph.nodes
    .map(({ id, title, note }) => [id, `${title} ${note}`] as const)
    .sort(([, one], [, other]) => one.localeCompare(other, undefined, { numeric: true }));
  return (
    <>
      {!isFew && (
        <div className={layout.toolbar}>
          <span className={`${layout.grow} ${layout.small}`}>
            {drawing.nodes.length} of {counted(graph.nodes.length, 'bundle')}. Press one to bring in its
            neighbours.
          </span>
          <Choice label="Focus on" value={focus} options={choices} onChange={focusOn} />
          <Button onClick={() => focusOn(chosen ?? focus)}>Collapse</Button>
        </div>
      )}
      <div ref={frame} className={styles.scroller}>
        <div
          ref={canvas}
          role="group"
          aria-label="Graph"
          className={styles.canvas}
          style={{ width: drawing.width, height: drawing.height, zoom }}
        >
          <svg width={drawing.width} height={drawing.height} aria-hidden>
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
            {drawing.edges.map(({ from, to, path, text, x, y, isConflict }, index) => (
              <g
                key={index}
                className={styles.edge}
                data-conflict={isConflict}
                data-near={chosen === from || chosen === to}
              >
                <path d={path} markerEnd={`url(#${arrow})`} />
                <text x={x} y={y - 5}>
                  {text}
                </text>
              </g>
            ))}
          </svg>
          {drawing.nodes.map(({ id, title, note, tone, x, y }) => {
            const hidden = hiddenAround(id, shown).length;
            return (
              <button
                key={id}
                type="button"
                className={styles.node}
                title={`${title} ${note}`}
                data-tone={tone}
                aria-pressed={id === chosen}
                style={{ ...NODE, left: x - NODE.width / 2, top: y - NODE.height / 2 }}
                onClick={() => {
                  setChosen(id);
                  if (hidden > 0) setExpansion({ focus, shown: around(id, shown) });
                }}
              >
                <strong>{title}</strong> {note && <span>{note}</span>} {hidden > 0 && <b>+{hidden}</b>}
              </button>
            );
          })}
        </div>
      </div>
      {chosen !== undefined && (neighbours.get(chosen)?.size ?? 0) > 0 && (
        <section className={styles.detail} aria-label={`Wires of ${titleOf(chosen)}`} tabIndex={0}>
          <Table
            columns={['From', 'To', 'For']}
            rows={graph.edges
              .filter(({ from, to }) => from === chosen || to === chosen)
              .map(({ from, to, labels }) => [titleOf(from), titleOf(to), labels.join(', ')])}
          />
        </section>
      )}
    </>
  );
}
