import type { ReactNode } from 'react';
import type { ServerFacts, ServerInfo, ServerState } from '../../server-core/api/server-state';
import { askToRestart, askToStop, chooseHome } from '../actions/server';
import { backend } from '../backend';
import { Button } from '../components/Button';
import { Loaded } from '../components/Loaded';
import { PathText } from '../components/PathText';
import { Status } from '../components/Status';
import { Tabs } from '../components/Tabs';
import { ViewHeader } from '../components/ViewHeader';
import { Facts, Page, Section, Table } from '../components/layout';
import layout from '../components/layout.module.css';
import { useQuery } from '../data/use-query';
import { ConfigEditor } from './ConfigEditor';
import { Console } from './Console';
import { Nodes } from './Nodes';

export function ServerView({ state: { server } }: { readonly state: ServerState }): ReactNode {
  const facts = useQuery('getServerFacts', {}, { on: server.home });
  return (
    <>
      <ViewHeader title="Server">
        {backend.desktop && <Button onClick={() => askToRestart(true)}>Restart clean…</Button>}
        {backend.desktop && <Button onClick={() => askToRestart(false)}>Restart…</Button>}
        <Button onClick={askToStop}>Stop…</Button>
      </ViewHeader>
      <Loaded query={facts} activity="Asking the server">
        {(value) => (
          <Tabs
            label="Server"
            tabs={[
              ['Overview', <Overview server={server} facts={value} />],
              ['Configuration', <ConfigEditor home={server.home} names={value.configFiles} />],
              ['Console', <Console />],
              ...(server.cluster ? [['Cluster', <Nodes cluster={server.cluster} />] as const] : []),
            ]}
          />
        )}
      </Loaded>
    </>
  );
}

function Overview({
  server,
  facts: { properties, folders },
}: {
  readonly server: ServerInfo;
  readonly facts: ServerFacts;
}): ReactNode {
  const port = (name: string, url: string | undefined): ReactNode[] => [
    name,
    url ?? '–',
    <Status tone={url ? 'good' : 'idle'}>{url ? 'Open' : 'Closed'}</Status>,
  ];
  const home = (
    <div className={layout.row}>
      <PathText path={server.home} />
      {backend.desktop && <Button onClick={() => void chooseHome()}>Choose another home…</Button>}
    </div>
  );
  return (
    <Page label="Overview">
      <Section title="Properties">
        <Facts facts={properties} />
      </Section>
      <Table
        title="Ports"
        columns={['Service', 'Address', 'State']}
        rows={[
          ...server.connectors.map(({ protocol, url }) => port(protocol.toUpperCase(), url)),
          port('Jolokia', server.jolokiaUrl),
          port('Console', server.consoleUrl),
          ...(server.inspectorUrl ? [port('Inspector', server.inspectorUrl)] : []),
        ]}
      />
      <Section title="Home">{home}</Section>
      <Section title="Folders">
        <Facts
          facts={Object.entries({
            Log: folders.logs,
            Trace: folders.trace,
            Dumps: folders.dump,
            Pickup: folders.pickup,
            Configuration: folders.config,
            Data: folders.data,
            Work: folders.work,
          }).map(([name, path]) => [name, <PathText path={path} />])}
        />
      </Section>
    </Page>
  );
}
