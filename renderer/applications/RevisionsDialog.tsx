import type { ReactNode } from 'react';
import type { ApplicationInfo } from '../../server-core/api/application';
import { sendAction, targetOf } from '../actions/applications';
import { Button } from '../components/Button';
import { Dialog } from '../components/Dialog';
import { Status } from '../components/Status';
import { Time } from '../components/Time';
import type { ApplicationDialogProps } from './ApplicationParts';
import styles from './dialogs.module.css';

export function RevisionsDialog({ application, onClose }: ApplicationDialogProps): ReactNode {
  return (
    <Dialog
      title={`Revisions of ${application.name}`}
      explanation="The one that you choose takes over once it is ready. The application's data stays as it is now."
      onClose={onClose}
    >
      <Revisions application={application} onSwitch={onClose} />
    </Dialog>
  );
}

export function Revisions({
  application,
  onSwitch,
}: {
  readonly application: ApplicationInfo;
  readonly onSwitch?: () => void;
}): ReactNode {
  const { revisions } = application;
  const current = revisions[0]?.number ?? 0;
  const verbFor = (number: number): string => (number < current ? 'Roll back' : 'Roll forward');
  const switchTo = (revision: number): void => {
    sendAction('rollback', { ...targetOf(application), revision });
    onSwitch?.();
  };
  return (
    <ol className={styles.revisions}>
      {revisions
        .toSorted((one, other) => other.number - one.number)
        .map(({ number, version, deployedAt }) => (
          <li key={number}>
            <div>
              <strong>Revision {number}</strong> · {version}
              <div className={styles.note}>
                <Time iso={deployedAt} to="second" />
              </div>
            </div>
            {number === current ? (
              <Status tone="good">Current</Status>
            ) : (
              <Button
                aria-label={`${verbFor(number)} to revision ${number}`}
                onClick={() => switchTo(number)}
              >
                {verbFor(number)}
              </Button>
            )}
          </li>
        ))}
    </ol>
  );
}
