import { X } from 'lucide-react';
import { useEffect, useRef, type ReactNode } from 'react';
import { Button } from '../components/Button';
import { Name, WrappingName } from '../components/Name';
import { LinkButton, Section } from '../components/layout';
import layout from '../components/layout.module.css';
import styles from './Graph.module.css';
import { pathTo, type Graph, type GraphEdge, type GraphNode, type Link, type Selection } from './graph';

interface SelectionPanelProps {
  readonly graph: Graph;
  readonly selection: Selection;
  readonly onSelect: (selection: Selection | undefined) => void;
}

type PartProps = Omit<SelectionPanelProps, 'selection'>;

/** Lists the packages or services of the chosen bundle or wire, and says why it is in the graph. */
export function SelectionPanel({ graph, selection, onSelect }: SelectionPanelProps): ReactNode {
  const panel = useRef<HTMLElement>(null);
  const node = 'id' in selection ? nodeOf(graph, selection.id) : undefined;
  const edge = graph.edges.find(
    ({ from, to }) => 'to' in selection && from === selection.from && to === selection.to,
  );
  // A link in the panel goes away with the content that it replaces, and would take the focus with it.
  useEffect(() => {
    panel.current?.scrollTo({ top: 0 });
    if (document.activeElement === document.body) panel.current?.focus();
  }, [selection]);
  if (!node && !edge) return undefined;
  return (
    <section
      ref={panel}
      className={styles.panel}
      aria-label={node ? `Wires of ${node.title}` : 'Chosen wire'}
      tabIndex={0}
      onKeyDown={({ key }) => key === 'Escape' && onSelect(undefined)}
    >
      <header>
        <div className={layout.grow}>
          <h2>
            <WrappingName text={node?.title ?? 'Wire'} />
          </h2>
          <p className={layout.small}>{node?.note}</p>
        </div>
        <Button variant="quiet" aria-label="Close" onClick={() => onSelect(undefined)}>
          <X size={15} />
        </Button>
      </header>
      {node && <NodeDetails {...{ graph, node, onSelect }} />}
      {edge && <EdgeDetails {...{ graph, edge, onSelect }} />}
    </section>
  );
}

function NodeDetails({ graph, node, onSelect }: PartProps & { readonly node: GraphNode }): ReactNode {
  const exports = node.bundle?.exports ?? [];
  const wires = (title: string, side: 'from' | 'to', otherSide: 'from' | 'to'): ReactNode => {
    const edges = graph.edges.filter((edge) => edge[side] === node.id);
    return (
      edges.length > 0 && (
        <Section title={title}>
          {edges.map((edge) => (
            <div key={edge[otherSide]}>
              <LinkButton onClick={() => onSelect({ from: edge.from, to: edge.to })}>
                <Name text={nodeOf(graph, edge[otherSide])?.title ?? ''} />
              </LinkButton>
              <Names names={edge.links.map(({ label }) => label)} />
            </div>
          ))}
        </Section>
      )
    );
  };
  return (
    <>
      <Section title="Why it is here">
        <Reason {...{ graph, node, onSelect }} />
      </Section>
      {wires('Needs', 'from', 'to')}
      {wires('Needed by', 'to', 'from')}
      {exports.length > 0 && (
        <Section title="Exports">
          <Names names={exports.map(({ name, version }) => `${name} ${version}`)} />
        </Section>
      )}
    </>
  );
}

function Reason({ graph, node, onSelect }: PartProps & { readonly node: GraphNode }): ReactNode {
  const path = pathTo(graph, node.id);
  if (!path) return <p>It needs something that this application provides.</p>;
  if (path.length === 0) return <p>It is what was deployed, or a part of that.</p>;
  return (
    <ol className={styles.steps}>
      {path.map(({ from, links: [first, ...more] }) => (
        <li key={from}>
          <NodeLink {...{ graph, id: from, onSelect }} /> {first?.wire && 'needs '}
          <WrappingName text={first?.label ?? ''} />
          {more.length > 0 && ` and ${more.length} more`}
        </li>
      ))}
    </ol>
  );
}

function EdgeDetails({ graph, edge, onSelect }: PartProps & { readonly edge: GraphEdge }): ReactNode {
  return (
    <>
      <p>
        From <NodeLink {...{ graph, id: edge.from, onSelect }} />
        <br />
        to <NodeLink {...{ graph, id: edge.to, onSelect }} />
      </p>
      <Section title="Why it is there">
        <ul className={styles.links}>
          {[...Map.groupBy(edge.links, describeWire)].map(([reason, links]) => (
            <li key={reason ?? ''}>
              <p>{reason}</p>
              <Names names={links.map(({ label }) => label)} />
            </li>
          ))}
        </ul>
      </Section>
    </>
  );
}

/** Such as `Import-Package asks for [2.19.0,3.0.0), and gets 2.19.2, of:`. An older dump does not have these facts. */
function describeWire({ wire }: Link): string | undefined {
  const { header, range = 'any version', isOptional, version } = wire ?? {};
  return (
    header &&
    `${header} asks${isOptional ? ', optionally,' : ''} for ${range}, and gets ${version ?? ''}, of:`
  );
}

function NodeLink({ graph, id, onSelect }: PartProps & { readonly id: string }): ReactNode {
  return (
    <LinkButton onClick={() => onSelect({ id })}>
      <WrappingName text={nodeOf(graph, id)?.title ?? ''} />
    </LinkButton>
  );
}

function Names({ names }: { readonly names: readonly string[] }): ReactNode {
  return (
    <ul className={layout.small}>
      {names.map((name, index) => (
        <li key={index}>
          <Name text={name} />
        </li>
      ))}
    </ul>
  );
}

function nodeOf({ nodes }: Graph, id: string): GraphNode | undefined {
  return nodes.find((node) => node.id === id);
}
