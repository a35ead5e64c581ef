import { FilePlus, FolderPlus } from 'lucide-react';
import type { ReactNode } from 'react';
import type { ServerState } from '../../server-core/api/server-state';
import { backend } from '../backend';
import { Button } from '../components/Button';
import { ViewHeader } from '../components/ViewHeader';
import { reachableUrlOf } from '../server/store';
import { pickAndDeploy } from './actions';
import styles from './ApplicationsView.module.css';
import { ApplicationTable } from './ApplicationTable';
import { DeploymentCard } from './DeploymentCard';
import { Welcome } from './Welcome';

export function ApplicationsView({ state }: { readonly state: ServerState }): ReactNode {
  const { server, applications, deployments, regions } = state;
  return (
    <>
      <ViewHeader title="Applications">
        {backend.canPickFolders && (
          <Button onClick={() => void pickAndDeploy('folders')}>
            <FolderPlus size={15} /> Deploy folder…
          </Button>
        )}
        <Button variant="primary" onClick={() => void pickAndDeploy('files')}>
          <FilePlus size={15} /> Deploy file…
        </Button>
      </ViewHeader>
      <div className={styles.content}>
        {deployments.toReversed().map((deployment) => (
          <DeploymentCard key={deployment.id} deployment={deployment} />
        ))}
        {applications.length === 0 ? (
          <Welcome pickupDirectory={server.pickupDirectory} />
        ) : (
          <>
            <ApplicationTable
              applications={applications}
              regions={regions}
              baseUrl={reachableUrlOf(server)}
            />
            <p className={styles.hint}>
              Drop an app anywhere in this window to deploy it. Drop it again to update it.
            </p>
          </>
        )}
      </div>
    </>
  );
}
