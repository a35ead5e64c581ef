import { useMemo, useState, type ReactNode } from 'react';
import { Button } from '../components/Button';
import { Name } from '../components/Name';
import { SearchBox } from '../components/SearchBox';
import layout from '../components/layout.module.css';
import { counted } from '../components/numbers';
import styles from './Graph.module.css';
import { GraphCanvas } from './GraphCanvas';
import type { Emphasis } from './GraphElements';
import { SelectionPanel } from './SelectionPanel';
import {
  neighboursOf,
  searchGraph,
  type Graph,
  type GraphEdge,
  type GraphNode,
  type Selection,
} from './graph';
import { layOut } from './lay-out';

/** A graph up to this size is shown whole. A larger one starts at one bundle, and grows where the reader presses. */
const MOST_NODES = 100;
/** Each press on a bundle brings in this many more of its neighbours. */
const STEP = 8;
const MOST_MATCHES = 50;

export function GraphView({ graph }: { readonly graph: Graph }): ReactNode {
  const neighbours = useMemo(() => neighboursOf(graph), [graph]);
  const [grown, setGrown] = useState<ReadonlySet<string>>();
  const [selection, setSelection] = useState<Selection>();
  const [sought, setSought] = useState<readonly string[]>();
  const [text, setText] = useState('');

  const hiddenAround = (id: string, among: ReadonlySet<string>): string[] =>
    [...(neighbours.get(id) ?? [])].filter((each) => !among.has(each));
  const around = (id: string, among: ReadonlySet<string> = new Set()): Set<string> =>
    new Set([...among, id, ...hiddenAround(id, among).slice(0, STEP)]);
  const start = graph.nodes[0]?.id ?? '';
  const isWhole = graph.nodes.length <= MOST_NODES;
  const isCurrent = grown && [...grown].every((id) => neighbours.has(id));
  const shown = isWhole ? new Set(neighbours.keys()) : isCurrent ? grown : around(start);
  // The server's state brings an equal graph again and again, and a new drawing would undo the user's panning.
  const content = JSON.stringify({
    nodes: graph.nodes.filter(({ id }) => shown.has(id)),
    edges: graph.edges.filter(({ from, to }) => shown.has(from) && shown.has(to)),
  });
  const drawing = useMemo(() => layOut(JSON.parse(content) as Graph), [content]);

  const hits = searchGraph(graph, text);
  const select = (chosen: Selection | undefined): void => {
    setSelection(chosen);
    const ids = !chosen ? [] : 'id' in chosen ? [chosen.id] : [chosen.from, chosen.to];
    if (chosen) setSought('id' in chosen ? [chosen.id, ...(neighbours.get(chosen.id) ?? [])] : ids);
    if (!isWhole) setGrown(ids.reduce((all, id) => around(id, all), shown));
  };
  const seek = (id: string): void => {
    setText('');
    select({ id });
    if (!shown.has(id)) setGrown(around(id));
  };
  const found = new Set(hits.map(({ id }) => id));
  const emphasisOf = (element: GraphNode | GraphEdge): Emphasis | undefined => {
    if (text.trim()) return 'id' in element && found.has(element.id) ? 'near' : 'far';
    return selection && emphasisBy(selection, element, neighbours);
  };
  return (
    <>
      <div className={layout.toolbar}>
        <div className={styles.search}>
          <SearchBox
            label="Find a bundle or a package"
            text={text}
            matches={text.trim() ? hits.slice(0, MOST_MATCHES) : undefined}
            onChange={setText}
            onChoose={({ id }) => seek(id)}
          >
            {({ title, note }) => (
              <>
                <Name text={title} />
                <div className={layout.small}>
                  <Name text={note} />
                </div>
              </>
            )}
          </SearchBox>
        </div>
        <span className={`${layout.grow} ${layout.small}`}>
          {isWhole
            ? counted(graph.nodes.length, 'bundle')
            : `${shown.size} of ${counted(graph.nodes.length, 'bundle')}. Press one to bring in its neighbours.`}
        </span>
        {!isWhole && (
          <Button onClick={() => setGrown(around(selection && 'id' in selection ? selection.id : start))}>
            Collapse
          </Button>
        )}
      </div>
      <div className={styles.body}>
        <GraphCanvas
          {...{ drawing, sought, emphasisOf }}
          hiddenCountOf={(id) => hiddenAround(id, shown).length}
          onSelect={select}
        />
        {selection && <SelectionPanel graph={graph} selection={selection} onSelect={select} />}
      </div>
    </>
  );
}

function emphasisBy(
  selection: Selection,
  element: GraphNode | GraphEdge,
  neighbours: ReadonlyMap<string, ReadonlySet<string>>,
): Emphasis {
  if ('id' in selection) {
    if (!('id' in element))
      return element.from === selection.id || element.to === selection.id ? 'near' : 'far';
    if (element.id === selection.id) return 'chosen';
    return neighbours.get(selection.id)?.has(element.id) ? 'near' : 'far';
  }
  if ('id' in element) return element.id === selection.from || element.id === selection.to ? 'near' : 'far';
  return element.from === selection.from && element.to === selection.to ? 'chosen' : 'far';
}
