import type { ReactNode } from 'react';
import type { Message } from '../../server-core/api/message';
import { Button } from '../components/Button';
import { Problem } from '../components/Problem';
import styles from './NotConnected.module.css';

interface NotConnectedProps {
  /** Absent while the server is still starting. */
  readonly problem?: Message;
  readonly onRetry: () => void;
}

export function NotConnected({ problem, onRetry }: NotConnectedProps): ReactNode {
  return (
    <main className={styles.page}>
      {problem ? (
        <Problem problem={problem}>
          <Button onClick={onRetry}>Try again</Button>
        </Problem>
      ) : (
        <p className={styles.waiting}>Starting the server…</p>
      )}
    </main>
  );
}
