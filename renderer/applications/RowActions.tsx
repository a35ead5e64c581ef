import { CirclePlay, CircleStop, Eye, Trash2 } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { isDown, type ApplicationInfo } from '../../server-core/api/application';
import type { RunSettings } from '../../server-core/api/run-settings';
import { sendAction, readSettings, targetOf } from '../actions/applications';
import { ActionMenu } from '../components/ActionMenu';
import { Button } from '../components/Button';
import { ApplicationSettings } from './ApplicationSettings';
import styles from './ApplicationTable.module.css';
import { RevisionsDialog } from './RevisionsDialog';
import { UndeployDialog } from './UndeployDialog';

export function RowActions({ application }: { readonly application: ApplicationInfo }): ReactNode {
  const [dialog, setDialog] = useState<'undeploy' | 'revisions' | RunSettings>();
  const { name, revisions, isWatched, isBuiltIn } = application;
  const target = targetOf(application);
  const canStart = isDown(application);
  const close = (): void => setDialog(undefined);
  const undeploy = (
    <Button
      variant="quiet"
      aria-label={`Undeploy ${name}`}
      title="Undeploy"
      onClick={() => setDialog('undeploy')}
    >
      <Trash2 size={15} />
    </Button>
  );
  const undeployDialog = dialog === 'undeploy' && (
    <UndeployDialog application={application} onClose={close} />
  );
  if (isBuiltIn)
    return (
      <div className={styles.rowActions}>
        {application.contextPath !== '/admin' && undeploy}
        {undeployDialog}
      </div>
    );
  return (
    <div className={styles.rowActions}>
      {isWatched !== undefined && (
        <Button
          variant="quiet"
          aria-label={`Watch ${name}`}
          aria-pressed={isWatched}
          title={isWatched ? 'Stop watching its folder' : 'Watch its folder, and redeploy at each save'}
          onClick={() => sendAction('watch', { ...target, isWatched: !isWatched })}
        >
          <Eye size={15} />
        </Button>
      )}
      <Button
        variant="quiet"
        aria-label={`${canStart ? 'Start' : 'Stop'} ${name}`}
        title={canStart ? 'Start' : 'Stop'}
        onClick={() => sendAction(canStart ? 'startApplication' : 'stopApplication', target)}
      >
        {canStart ? <CirclePlay size={15} /> : <CircleStop size={15} />}
      </Button>
      {undeploy}
      <ActionMenu
        label={`More for ${name}`}
        actions={[
          { label: 'Restart', isDisabled: canStart, perform: () => sendAction('restartApplication', target) },
          { label: 'Roll back…', isDisabled: revisions.length < 2, perform: () => setDialog('revisions') },
          { label: 'Settings…', perform: () => void readSettings(application).then(setDialog) },
        ]}
      />
      {undeployDialog}
      {dialog === 'revisions' && <RevisionsDialog application={application} onClose={close} />}
      {typeof dialog === 'object' && (
        <ApplicationSettings application={application} settings={dialog} onClose={close} />
      )}
    </div>
  );
}
