import { Check, LoaderCircle } from 'lucide-react';
import type { ReactNode } from 'react';
import { stages, type DeploymentInfo, type Stage } from '../../server-core/api/application';
import type { Message } from '../../server-core/api/message';
import { backend } from '../backend';
import { Button } from '../components/Button';
import { Problem } from '../components/Problem';
import { deployAll, dismissDeployment } from './actions';
import styles from './DeploymentCard.module.css';

const stageWords: Record<Stage, { label: string; activity: string }> = {
  copy: { label: 'Copy', activity: 'Taking a work copy' },
  verify: { label: 'Verify', activity: 'Unpacking and checking it' },
  describe: { label: 'Describe', activity: 'Finding out what it is' },
  resolve: { label: 'Resolve', activity: 'Finding and installing what it needs' },
  start: { label: 'Start', activity: 'Waiting for it to be ready' },
  switch: { label: 'Switch', activity: 'Sending requests to it' },
};

interface DeploymentCardProps {
  readonly deployment: DeploymentInfo;
}

export function DeploymentCard({ deployment }: DeploymentCardProps): ReactNode {
  const { problem } = deployment;
  return problem ? (
    <Stopped deployment={deployment} problem={problem} />
  ) : (
    <UnderWay deployment={deployment} />
  );
}

function UnderWay({ deployment: { id, fileName, state, stage } }: DeploymentCardProps): ReactNode {
  const current = state === 'queued' ? -1 : stages.indexOf(stage);
  return (
    <section className={styles.card} aria-label={`Deploying ${fileName}`}>
      <LoaderCircle size={16} className={styles.spinner} />
      <div className={styles.words}>
        <p className={styles.name}>{fileName}</p>
        <p className={styles.activity}>
          {state === 'queued' ? 'Waiting for its earlier deployment' : stageWords[stage].activity}
        </p>
      </div>
      <ol className={styles.stages}>
        {stages.map((each, index) => (
          <li key={each} aria-current={index === current && 'step'}>
            {index < current && <Check size={13} />}
            {stageWords[each].label}
          </li>
        ))}
      </ol>
      <Button onClick={() => void dismissDeployment(id)}>Cancel</Button>
    </section>
  );
}

function Stopped({ deployment, problem }: DeploymentCardProps & { readonly problem: Message }): ReactNode {
  const { id, fileName, source, state } = deployment;
  const original = state === 'failed' ? backend.deployableOf(source) : undefined;
  const isTaken = problem.code === 'SPDE0021E';
  return (
    <Problem problem={problem} title={state === 'failed' ? `${fileName} was not deployed` : undefined}>
      <Button onClick={() => void dismissDeployment(id)}>Dismiss</Button>
      {original && (
        <Button variant={isTaken ? 'primary' : 'plain'} onClick={() => deployAll([original], isTaken)}>
          {isTaken ? 'Replace it' : 'Try again'}
        </Button>
      )}
    </Problem>
  );
}
