import { useState, type ReactNode } from 'react';
import type { ApplicationInfo } from '../../server-core/api/application';
import type { RunSettings } from '../../server-core/api/run-settings';
import { sendAction, readSettings, targetOf, useActionCounts } from '../actions/applications';
import { Button } from '../components/Button';
import { Facts, Section } from '../components/layout';
import { useQuery } from '../data/use-query';
import type { ApplicationDialogProps } from './ApplicationParts';
import { SettingsDialog } from './SettingsDialog';
import { redeployWords } from './redeploy-words';

/** The command line may change the settings too. */
const SETTINGS_MS = 2000;

/** The values of variables and options may be secrets, so only the settings dialog shows them. */
export function SettingsSummary({ application }: { readonly application: ApplicationInfo }): ReactNode {
  const on = useActionCounts(({ answered }) => answered);
  const settings = useQuery('getSettings', targetOf(application), { everyMs: SETTINGS_MS, on }).value;
  if (!settings) return undefined;
  const { redeploy = 'auto', health, memoryLimitMb, env, javaOptions = [], start } = settings;
  const { takesSettings, takesJavaOptions } = application.capabilities;
  return (
    <Section title="Settings">
      <Facts
        facts={[
          ['Redeploy', redeployWords[redeploy].label],
          ['Health path', health ?? 'None'],
          ['Start command', start !== undefined && 'One of its own'],
          ['Memory limit', takesSettings && (memoryLimitMb === undefined ? 'None' : `${memoryLimitMb} MB`)],
          ['Variables', takesSettings && (Object.keys(env).join(', ') || 'None of its own')],
          [
            'Java options',
            takesJavaOptions && (javaOptions.map((each) => each.replace(/=.*/, '=…')).join(' ') || 'None'),
          ],
        ]}
      />
      <div>
        <SettingsButton application={application} />
      </div>
    </Section>
  );
}

function SettingsButton({ application }: { readonly application: ApplicationInfo }): ReactNode {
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
