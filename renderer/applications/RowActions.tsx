import { CirclePlay, CircleStop, Eye, Trash2 } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { ApplicationInfo, ApplicationType } from '../../server-core/api/application';
import type { RunSettings } from '../../server-core/api/run-settings';
import { ActionMenu } from '../components/ActionMenu';
import { Button } from '../components/Button';
import styles from './ApplicationTable.module.css';
import { RevisionsDialog } from './RevisionsDialog';
import { SettingsDialog } from './SettingsDialog';
import { UndeployDialog, type ApplicationDialogProps } from './UndeployDialog';
import { act, readSettings, targetOf } from './actions';

const WITHOUT_A_PROCESS: readonly ApplicationType[] = ['site', 'war', 'configuration'];

/** One of its own, so not the JVM. */
export function hasProcess({ modules }: ApplicationInfo): boolean {
  return modules.some(({ type, isJava }) => !isJava && !WITHOUT_A_PROCESS.includes(type));
}

export function RowActions({ application }: { readonly application: ApplicationInfo }): ReactNode {
  const [dialog, setDialog] = useState<'undeploy' | 'revisions' | RunSettings>();
  const { name, state, revisions, isWatched, isBuiltIn } = application;
  const target = targetOf(application);
  const isDown = state === 'STOPPED' || state === 'FAILED';
  const close = (): void => setDialog(undefined);
  const settings = { label: 'Settings…', perform: () => void readSettings(application).then(setDialog) };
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
          onClick={() => act('watch', { ...target, isWatched: !isWatched })}
        >
          <Eye size={15} />
        </Button>
      )}
      <Button
        variant="quiet"
        aria-label={`${isDown ? 'Start' : 'Stop'} ${name}`}
        title={isDown ? 'Start' : 'Stop'}
        onClick={() => act(isDown ? 'startApplication' : 'stopApplication', target)}
      >
        {isDown ? <CirclePlay size={15} /> : <CircleStop size={15} />}
      </Button>
      {undeploy}
      <ActionMenu
        label={`More for ${name}`}
        actions={[
          { label: 'Restart', isDisabled: isDown, perform: () => act('restartApplication', target) },
          { label: 'Roll back…', isDisabled: revisions.length < 2, perform: () => setDialog('revisions') },
          ...(hasProcess(application) ? [settings] : []),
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

export function SettingsButton({ application }: { readonly application: ApplicationInfo }): ReactNode {
  const [settings, setSettings] = useState<RunSettings>();
  return (
    <>
      <Button onClick={() => void readSettings(application).then(setSettings)}>Edit…</Button>
      {settings && (
        <ApplicationSettings
          application={application}
          settings={settings}
          onClose={() => setSettings(undefined)}
        />
      )}
    </>
  );
}

function ApplicationSettings({
  application,
  settings,
  onClose,
}: ApplicationDialogProps & { readonly settings: RunSettings }): ReactNode {
  return (
    <SettingsDialog
      name={application.name}
      settings={settings}
      action={application.state === 'STOPPED' ? 'Save' : 'Save and restart'}
      onSave={(change) => act('configure', { ...targetOf(application), settings: change })}
      onClose={onClose}
    />
  );
}
