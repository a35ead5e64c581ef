import { useState, type ReactNode } from 'react';
import type { ApplicationInfo } from '../../server-core/api/application';
import type { RunSettings } from '../../server-core/api/run-settings';
import { sendAction, readSettings, targetOf } from '../actions/applications';
import { Button } from '../components/Button';
import { SettingsDialog } from './SettingsDialog';
import type { ApplicationDialogProps } from './UndeployDialog';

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
  return (
    <SettingsDialog
      name={application.name}
      settings={settings}
      applicable={{ ...application.capabilities, isBuilt: application.isBuilt }}
      action={application.state === 'STOPPED' ? 'Save' : 'Save and restart'}
      onSave={(change) => sendAction('configure', { ...targetOf(application), settings: change })}
      onClose={onClose}
    />
  );
}
