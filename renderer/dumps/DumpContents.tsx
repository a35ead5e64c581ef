import { useMemo, useState, type ReactNode } from 'react';
import type { DumpFiles } from '../../server-core/api/dumps';
import { isKnownCode } from '../../server-core/api/log-codes/catalogue';
import { CodeLink } from '../components/CodeLink';
import { Loaded } from '../components/Loaded';
import { Tabs } from '../components/Tabs';
import { Empty, Facts, Page, Section, Table } from '../components/layout';
import layout from '../components/layout.module.css';
import { parseBlock } from '../data/logs/block';
import { NO_FILTER } from '../data/logs/filter';
import { useQuery } from '../data/use-query';
import { FailureGraph } from '../graph/FailureGraph';
import { GraphView } from '../graph/GraphView';
import { graphOf, packageLinks } from '../graph/graph';
import { LogBrowser } from '../log-browser/LogBrowser';
import { Stacks } from './Stacks';
import {
  applicationsSchema,
  configSchema,
  parsed,
  servicesSchema,
  stacksSchema,
  wiringSchema,
} from './schemas';

interface PartProps {
  readonly files: DumpFiles;
}

export function DumpContents({ path }: { readonly path: string }): ReactNode {
  return (
    <Loaded query={useQuery('openDump', { path })} activity="Opening the dump">
      {(files) => (
        <Tabs
          label="Parts of the dump"
          tabs={[
            ['Summary', <Summary files={files} />],
            ['Stacks', <StacksOfDump files={files} />],
            ['Trace', <Trace files={files} />],
            ['Wiring', <Wiring files={files} />],
            ['Applications', <Applications files={files} />],
            ['Settings', <Settings files={files} />],
          ]}
        />
      )}
    </Loaded>
  );
}

function MissingFile({ file }: { readonly file: string }): ReactNode {
  return <Empty title={`This dump has no readable ${file}.`} />;
}

function Summary({ files }: PartProps): ReactNode {
  const paragraphs = (files['summary.txt'] ?? '').trimEnd().split(/\r?\n\r?\n/);
  const render = (paragraph: string): ReactNode => {
    const [, code, sentence] = /^<(\w+)> ([^]*)/.exec(paragraph) ?? [];
    if (isKnownCode(code))
      return (
        <p>
          {sentence} <CodeLink code={code} />
        </p>
      );
    const facts = paragraph.split('\n').map((line) => /^(Time|Cause): (.*)/.exec(line));
    if (facts.every(Boolean)) return <Facts facts={facts.map((fact) => [fact?.[1] ?? '', fact?.[2]])} />;
    return /^\s/m.test(paragraph) ? (
      <pre className={layout.text}>{paragraph}</pre>
    ) : (
      paragraph.split('\n').map((line, index) => <p key={index}>{line}</p>)
    );
  };
  return (
    <Page label="Summary">
      {paragraphs.map((paragraph, index) => (
        <div key={index}>{render(paragraph)}</div>
      ))}
    </Page>
  );
}

function StacksOfDump({ files }: PartProps): ReactNode {
  const stacks = parsed(stacksSchema, files['stacks.json']);
  // dm Server's dumps have thread.txt and log.log.
  const plain = files['stacks.txt'] ?? files['thread.txt'];
  if (!stacks && plain === undefined) return <MissingFile file="stacks.json" />;
  if (stacks) return <Stacks {...stacks} />;
  return (
    <Page label="Stacks">
      <pre className={layout.text}>{plain}</pre>
    </Page>
  );
}

function Trace({ files }: PartProps): ReactNode {
  const [filter, setFilter] = useState(NO_FILTER);
  const blocks = useMemo(() => [parseBlock(files['trace.txt'] ?? files['log.log'] ?? '', 1)], [files]);
  const applications =
    parsed(applicationsSchema, files['applications.json'])?.applications.map(({ name }) => name) ?? [];
  return <LogBrowser blocks={blocks} applications={applications} filter={filter} onFilter={setFilter} />;
}

function Wiring({ files }: PartProps): ReactNode {
  const { wiring, graph } = useMemo(() => {
    const wiring = parsed(wiringSchema, files['wiring.json']);
    const bundles = [
      ...new Map(
        [...(wiring?.bundles ?? []), ...(wiring?.arriving ?? [])].map((each) => [each.id, each]),
      ).values(),
    ];
    const last = wiring?.arriving.at(-1);
    return {
      wiring,
      graph: graphOf(bundles, packageLinks(bundles), (each) => each.owner !== undefined || each === last),
    };
  }, [files]);
  if (!wiring) return <MissingFile file="wiring.json" />;
  if (wiring.failed) return <FailureGraph problems={wiring.failed.problems} />;
  return graph.nodes.length > 0 ? <GraphView graph={graph} /> : <Empty title="No bundles were installed." />;
}

function Applications({ files }: PartProps): ReactNode {
  const { applications, deployments = [] } = parsed(applicationsSchema, files['applications.json']) ?? {};
  const { registered = [], awaited = [] } = parsed(servicesSchema, files['services.json']) ?? {};
  if (!applications) return <MissingFile file="applications.json" />;
  if (applications.length + deployments.length === 0) return <Empty title="Nothing was deployed." />;
  return (
    <Page label="Applications">
      <Table
        title="Applications"
        columns={['Name', 'Version', 'State', 'Path']}
        rows={applications.map((each) => [each.name, each.version, each.state, each.contextPath])}
      />
      <Table
        title="Deployments"
        columns={['File', 'State', 'Stage']}
        rows={deployments.map((each) => [each.fileName, each.state, each.stage])}
      />
      <Table
        title="Services"
        columns={['Name', 'Scope', 'Properties']}
        rows={registered.map(({ name, scope = 'global', properties }) => [
          name,
          scope,
          flattened(properties)
            .map((pair) => pair.join('='))
            .join(', '),
        ])}
      />
      <Table
        title="Awaited services"
        columns={['Name', 'Filter']}
        rows={awaited.map(({ name, filter }) => [name, filter])}
      />
    </Page>
  );
}

function Settings({ files }: PartProps): ReactNode {
  const config = parsed(configSchema, files['config.json']);
  if (!config) return <MissingFile file="config.json" />;
  const { server, ...others } = config;
  const groups = [
    ...Object.entries(server).map(([name, values]) => [`${name}.config`, values] as const),
    ...Object.entries(others),
  ];
  return (
    <Page label="Settings">
      {groups.map(
        ([title, values]) =>
          flattened(values).length > 0 && (
            <Section key={title} title={title}>
              <Facts facts={flattened(values)} />
            </Section>
          ),
      )}
    </Page>
  );
}

function flattened(value: unknown, path: readonly string[] = []): [path: string, value: string][] {
  if (typeof value !== 'object' || value === null) return [[path.join('.'), String(value)]];
  return Object.entries(value).flatMap(([key, inner]) => flattened(inner, [...path, key]));
}
