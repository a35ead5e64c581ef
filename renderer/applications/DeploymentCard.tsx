import { Check } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { isSameSource, type Source } from '../../server-core/api/application';
import {
  activityOf,
  stageLabels,
  stagesOf,
  type Action,
  type DeploymentInfo,
} from '../../server-core/api/deployment';
import { isComplete } from '../../server-core/api/fetching';
import type { Message } from '../../server-core/api/message';
import { isNameTaken, isWrongKind } from '../../server-core/api/problem-checks';
import { NO_SETTINGS, type RunSettings } from '../../server-core/api/run-settings';
import { Fixes } from '../actions/Fixes';
import { sendAction, deployAll, readSettings } from '../actions/applications';
import { backend } from '../backend';
import { Button } from '../components/Button';
import { Name } from '../components/Name';
import { Problem } from '../components/Problem';
import { Spinner } from '../components/Spinner';
import { useServerStore } from '../data/server-store';
import { BuildOutput } from './BuildOutput';
import styles from './DeploymentCard.module.css';
import { SettingsDialog } from './SettingsDialog';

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
  const { id, action, fileName, state, stage, output } = deployment;
  const title = `${actionLabels[action].doing} ${fileName}`;
  const shown = stagesOf(deployment);
  const current = state === 'queued' ? -1 : shown.indexOf(stage);
  return (
    <section className={styles.card} aria-label={title}>
      <Spinner size={16} />
      <div className={styles.words}>
        <p className={styles.name}>
          <Name text={title} />
        </p>
        <p className={styles.activity}>{activityOf(deployment)}</p>
      </div>
      <ol className={styles.stages}>
        {shown.map((each, index) => (
          <li key={each} aria-current={index === current && 'step'}>
            {index < current && <Check size={13} />}
            {stageLabels[each]}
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
      {original && !isMendable && (isTaken || canTryAgain(deployment, problem)) && (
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

/** A path is read again, and may have been mended. An upload stays as it was, so its own faults stay too. */
function canTryAgain({ source, stage, isWaiting }: DeploymentInfo, problem: Message): boolean {
  if (problem.choices !== undefined || isWrongKind(problem)) return false;
  return source.kind === 'path' || !(isWaiting === true || stage === 'verify' || stage === 'describe');
}

/** A redeploy inherits the settings of the application that it replaces. */
async function settingsInheritedBy(source: Source): Promise<RunSettings | undefined> {
  const replaced = useServerStore
    .getState()
    .state?.applications.find((each) => isSameSource(each.source, source));
  return replaced ? readSettings(replaced) : NO_SETTINGS;
}
