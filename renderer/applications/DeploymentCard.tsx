import { Check, LoaderCircle } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import {
  isSameSource,
  stagesOf,
  type Action,
  type DeploymentInfo,
  type Source,
  type Stage,
} from '../../server-core/api/application';
import { isComplete } from '../../server-core/api/fetching';
import type { Message } from '../../server-core/api/message';
import { isNameTaken } from '../../server-core/api/problem-checks';
import { NO_SETTINGS, type RunSettings } from '../../server-core/api/run-settings';
import { Fixes } from '../actions/Fixes';
import { sendAction, deployAll, readSettings } from '../actions/applications';
import { backend } from '../backend';
import { Button } from '../components/Button';
import { Problem } from '../components/Problem';
import { useServerStore } from '../data/server-store';
import { BuildOutput } from './BuildOutput';
import styles from './DeploymentCard.module.css';
import { SettingsDialog } from './SettingsDialog';

const stageLabels: Record<Stage, { label: string; activity: string }> = {
  copy: { label: 'Copy', activity: 'Taking a work copy' },
  build: { label: 'Build', activity: 'Building it' },
  verify: { label: 'Verify', activity: 'Unpacking and checking it' },
  describe: { label: 'Describe', activity: 'Finding out what it is' },
  resolve: { label: 'Resolve', activity: 'Finding and installing what it needs' },
  start: { label: 'Start', activity: 'Waiting for it to be ready' },
  switch: { label: 'Switch', activity: 'Sending requests to it' },
};

const actionLabels: Record<Action, { doing: string; done: string }> = {
  deploy: { doing: 'Deploying', done: 'deployed' },
  start: { doing: 'Starting', done: 'started' },
  restart: { doing: 'Restarting', done: 'restarted' },
  rollback: { doing: 'Rolling back', done: 'rolled back' },
  refresh: { doing: 'Refreshing', done: 'refreshed' },
  rewire: { doing: 'Rewiring', done: 'rewired' },
};

interface DeploymentCardProps {
  readonly deployment: DeploymentInfo;
}

export function DeploymentCard({ deployment }: DeploymentCardProps): ReactNode {
  const { problem } = deployment;
  return problem ? (
    <FailureCard deployment={deployment} problem={problem} />
  ) : (
    <ProgressCard deployment={deployment} />
  );
}

function ProgressCard({ deployment }: DeploymentCardProps): ReactNode {
  const { id, action, fileName, state, stage, activity, output } = deployment;
  const title = `${actionLabels[action].doing} ${fileName}`;
  const shown = stagesOf(deployment);
  const current = state === 'queued' ? -1 : shown.indexOf(stage);
  return (
    <section className={styles.card} aria-label={title}>
      <LoaderCircle size={16} className={styles.spinner} />
      <div className={styles.words}>
        <p className={styles.name}>{title}</p>
        <p className={styles.activity}>
          {state === 'queued'
            ? 'Waiting for its earlier deployment'
            : (activity ?? stageLabels[stage].activity)}
        </p>
      </div>
      <ol className={styles.stages}>
        {shown.map((each, index) => (
          <li key={each} aria-current={index === current && 'step'}>
            {index < current && <Check size={13} />}
            {stageLabels[each].label}
          </li>
        ))}
      </ol>
      <Button onClick={() => sendAction('dismissDeployment', { id })}>Cancel</Button>
      {output && <BuildOutput lines={output} />}
    </section>
  );
}

function FailureCard({
  deployment,
  problem,
}: DeploymentCardProps & { readonly problem: Message }): ReactNode {
  const [settings, setSettings] = useState<RunSettings>();
  const { id, action, fileName, source, state, stage, isWaiting, takesSettings } = deployment;
  const original = state === 'failed' && action === 'deploy' ? backend.deployableOf(source) : undefined;
  const isTaken = isNameTaken(problem);
  const title = isWaiting
    ? `${fileName} is waiting for a dependency`
    : `${fileName} was not ${actionLabels[action].done}`;
  const choices = typeof original === 'string' ? problem.choices : undefined;
  const deployAgain = original === undefined ? undefined : () => deployAll([original]);
  // A deployment that is waiting starts again by itself.
  const deploy = isWaiting ? () => undefined : deployAgain;
  const isMendable = problem.proposal !== undefined && isComplete(problem.proposal);
  const choose = (path: string): void => {
    sendAction('dismissDeployment', { id });
    deployAll([path]);
  };
  return (
    <Problem
      problem={problem}
      title={state === 'failed' ? title : undefined}
      fixes={
        choices?.map(({ label, path }) => (
          <Button key={path} onClick={() => choose(path)}>
            Deploy {label}
          </Button>
        )) ?? <Fixes title={fileName} problem={problem} source={source} deploy={deploy} />
      }
      note={isWaiting && !isMendable ? 'It is deployed as soon as that arrives.' : undefined}
    >
      <Button onClick={() => sendAction('dismissDeployment', { id })}>Dismiss</Button>
      {typeof original === 'string' && (stage === 'start' || stage === 'build') && takesSettings && (
        <Button onClick={() => void settingsInheritedBy(source).then(setSettings)}>Settings…</Button>
      )}
      {original && !problem.choices && !isMendable && (
        <Button variant={isTaken ? 'primary' : 'plain'} onClick={() => deployAll([original], isTaken)}>
          {isTaken ? 'Replace it' : 'Try again'}
        </Button>
      )}
      {settings && typeof original === 'string' && (
        <SettingsDialog
          name={fileName}
          settings={settings}
          applicable={deployment}
          action="Deploy"
          onSave={(change) => sendAction('deploy', { path: original, settings: change })}
          onClose={() => setSettings(undefined)}
        />
      )}
    </Problem>
  );
}

/** A redeploy inherits the settings of the application that it replaces. */
async function settingsInheritedBy(source: Source): Promise<RunSettings | undefined> {
  const replaced = useServerStore
    .getState()
    .state?.applications.find((each) => isSameSource(each.source, source));
  return replaced ? readSettings(replaced) : NO_SETTINGS;
}
