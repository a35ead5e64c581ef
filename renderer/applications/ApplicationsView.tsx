import { FilePlus, FolderPlus, ListChecks } from 'lucide-react';
import type { ReactNode } from 'react';
import { contextPathsOf, isSameSource } from '../../server-core/api/application';
import type { ServerState } from '../../server-core/api/server-state';
import { pickAndDeploy, useChecking } from '../actions/applications';
import { backend } from '../backend';
import { Button } from '../components/Button';
import { FilterField } from '../components/FilterField';
import { ViewHeader } from '../components/ViewHeader';
import { Empty, Page } from '../components/layout';
import { wordFilter } from '../components/word-filter';
import { useNavigation } from '../data/navigation';
import { reachableUrlOf } from '../data/server-store';
import { useTypeLabels } from '../data/use-type-labels';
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
  const text = useNavigation(({ applicationFilter = '' }) => applicationFilter);
  const labelOf = useTypeLabels();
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
  const matches = wordFilter(hasOwn ? text : '');
  const shown = applications.filter((each) =>
    matches(each.name, each.version, labelOf(each.type), each.state, ...contextPathsOf(each)),
  );
  return (
    <>
      <ViewHeader title="Applications">
        {hasOwn && (
          <div className={styles.filter}>
            <FilterField
              value={text}
              onChange={(changed) => useNavigation.setState({ applicationFilter: changed })}
            />
          </div>
        )}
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
        {shown.length === 0 && hasOwn && <Empty title="No application matches." />}
        {shown.length > 0 && <ApplicationTable applications={shown} regions={regions} baseUrl={baseUrl} />}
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
