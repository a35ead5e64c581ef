import type { ReactNode } from 'react';
import { useFetchActivity } from '../data/use-fetch';
import styles from './FetchProgress.module.css';
import { Spinner } from './Spinner';

interface FetchProgressProps {
  readonly id: string;
  /** Shown until the server says what it is doing. */
  readonly activity: string;
  readonly children?: ReactNode;
}

export function FetchProgress({ id, activity, children }: FetchProgressProps): ReactNode {
  return (
    <div className={styles.progress}>
      <Spinner size={15} />
      <p role="status">{useFetchActivity(id) ?? activity}…</p>
      {children}
    </div>
  );
}
