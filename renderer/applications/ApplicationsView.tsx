import { FilePlus, FolderPlus, ListChecks } from 'lucide-react';
import type { ReactNode } from 'react';
import { isSameSource } from '../../server-core/api/application';
import type { ServerState } from '../../server-core/api/server-state';
import { pickAndDeploy, useChecking } from '../actions/applications';
import { backend } from '../backend';
import { Button } from '../components/Button';
import { ViewHeader } from '../components/ViewHeader';
import { Page } from '../components/layout';
import { useNavigation } from '../data/navigation';
import { reachableUrlOf } from '../data/server-store';
import { ApplicationDetails } from './ApplicationDetails';
import { regionOf } from './ApplicationParts';
import { ApplicationTable } from './ApplicationTable';
import styles from './ApplicationsView.module.css';
import { CheckDialog } from './CheckDialog';
import { DeploymentCard } from './DeploymentCard';
import { LeftoverData } from './LeftoverData';
import { Welcome } from './Welcome';

export function ApplicationsView({ state }: { readonly state: ServerState }): ReactNode {
  const { server, applications, deployments, regions } = state;
  const { isOn: isChecking, check } = useChecking();
  const chosen = useNavigation((navigation) => navigation.application);
  const baseUrl = reachableUrlOf(server);
  // A redeploy or a rollback may change the chosen application's version while its page is open.
  const sameName = applications.filter(({ name }) => name === chosen?.name);
  const application = sameName.find(({ version }) => version === chosen?.version) ?? sameName[0];
  const cards = deployments
    .filter(({ source }) => !application || isSameSource(source, application.source))
    .toReversed()
    .map((deployment) => <DeploymentCard key={deployment.id} deployment={deployment} />);
  if (application)
    return (
      <ApplicationDetails application={application} region={regionOf(application, regions)} baseUrl={baseUrl}>
        {cards}
      </ApplicationDetails>
    );

  const verb = isChecking ? 'Check' : 'Deploy';
  const hasOwn = applications.some(({ isBuiltIn }) => !isBuiltIn);
  return (
    <>
      <ViewHeader title="Applications">
        <Button
          aria-pressed={isChecking}
          title="Show what a deployment would do, and change nothing"
          onClick={() => useChecking.setState({ isOn: !isChecking })}
        >
          <ListChecks size={15} /> Check only
        </Button>
        {backend.desktop && (
          <Button onClick={() => void pickAndDeploy('folders')}>
            <FolderPlus size={15} /> {verb} folder…
          </Button>
        )}
        <Button variant="primary" onClick={() => void pickAndDeploy('files')}>
          <FilePlus size={15} /> {verb} file…
        </Button>
      </ViewHeader>
      <Page label="Applications">
        {cards}
        {!hasOwn && <Welcome pickupDirectory={server.pickupDirectory} />}
        {applications.length > 0 && (
          <ApplicationTable applications={applications} regions={regions} baseUrl={baseUrl} />
        )}
        <LeftoverData applications={applications} />
        {hasOwn && (
          <p className={styles.hint}>
            {isChecking
              ? 'Drop an app to see what deploying it would do.'
              : 'Drop an app anywhere in this window to deploy it. Drop it again to update it.'}
          </p>
        )}
      </Page>
      {check && <CheckDialog check={check} />}
    </>
  );
}
