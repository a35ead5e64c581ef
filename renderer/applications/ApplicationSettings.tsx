import { useState, type ReactNode } from 'react';
import type { ApplicationInfo, ApplicationType } from '../../server-core/api/application';
import type { RunSettings, SettingsChange } from '../../server-core/api/run-settings';
import { backend } from '../backend';
import { Button } from '../components/Button';
import { attempt } from '../server/store';
import { SettingsDialog } from './SettingsDialog';
import type { ApplicationDialogProps } from './UndeployDialog';
import { act, readSettings, targetOf } from './actions';

const WITHOUT_A_PROCESS: readonly ApplicationType[] = ['site', 'war', 'configuration'];

/** One of its own, so not the JVM. */
export function hasProcess({ modules }: ApplicationInfo): boolean {
  return modules.some(({ type, isJava }) => !isJava && !WITHOUT_A_PROCESS.includes(type));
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

export function ApplicationSettings({
  application,
  settings,
  onClose,
}: ApplicationDialogProps & { readonly settings: RunSettings }): ReactNode {
  const isStopped = application.state === 'STOPPED';
  const save = (change: SettingsChange): void => {
    const params = { ...targetOf(application), settings: change };
    // With nothing to restart it is no deployment, and so gets no card if it fails.
    if (isStopped) void attempt(backend.call('configure', params));
    else act('configure', params);
  };
  return (
    <SettingsDialog
      name={application.name}
      settings={settings}
      action={isStopped ? 'Save' : 'Save and restart'}
      onSave={save}
      onClose={onClose}
    />
  );
}
