import type { ReactNode } from 'react';
import type { ClusterInfo, NodeInfo } from '../../server-core/api/cluster';
import { backend } from '../backend';
import { Button } from '../components/Button';
import { Loaded } from '../components/Loaded';
import { Status } from '../components/Status';
import { fileNameOf } from '../components/file-name';
import { Page, Table } from '../components/layout';
import layout from '../components/layout.module.css';
import { withFailureNotice } from '../data/notices';
import { useQuery } from '../data/use-query';

const POLL_MS = 1000;

export function Nodes({ cluster: { address, nodeId } }: { readonly cluster: ClusterInfo }): ReactNode {
  const nodes = useQuery('listNodes', {}, { everyMs: POLL_MS });
  return (
    <Loaded query={nodes} activity="Asking Redis">
      {(value) => (
        <Page label="Cluster">
          <div className={layout.row}>
            <span className={`${layout.grow} ${layout.muted}`}>
              Sessions and the farm are in Redis at {address}.
            </span>
            <Button onClick={() => void pickAndDeployToFarm()}>Deploy to the farm…</Button>
          </div>
          <Table
            columns={['Node', 'Host', 'Runs']}
            rows={value.map((node) => [
              <>
                <strong>{node.jvmRoute}</strong>{' '}
                {node.id === nodeId && <span className={layout.small}>this one</span>}
              </>,
              node.host,
              <NodeApplications node={node} />,
            ])}
          />
        </Page>
      )}
    </Loaded>
  );
}

function NodeApplications({ node: { applications, failures } }: { readonly node: NodeInfo }): ReactNode {
  if (applications.length + failures.length === 0) return <span className={layout.muted}>Nothing</span>;
  return (
    <ul>
      {applications.map(({ name, version, state, isFarmed }) => (
        <li key={`${name} ${version}`}>
          <Status tone={state === 'ACTIVE' ? 'good' : state === 'FAILED' ? 'bad' : 'idle'}>
            {[`${name} ${version}`, isFarmed && 'farm', state !== 'ACTIVE' && state.toLowerCase()]
              .filter(Boolean)
              .join(' · ')}
          </Status>
        </li>
      ))}
      {failures.map(({ fileName, reason }) => (
        <li key={fileName}>
          <Status tone="bad">{fileName} was not deployed</Status>
          <p className={layout.small}>{reason}</p>
        </li>
      ))}
    </ul>
  );
}

async function pickAndDeployToFarm(): Promise<void> {
  for (const file of await backend.pick('files', 'Deploy')) {
    const title = `${fileNameOf(file)} was not deployed to the farm`;
    const path = (await withFailureNotice(title, backend.pathOf(file)))?.value;
    if (!path || !(await withFailureNotice(title, backend.call('deployToFarm', { path })))) return;
  }
}
