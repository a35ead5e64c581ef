import type { ReactNode } from 'react';
import styles from './Status.module.css';

export type Tone = 'good' | 'busy' | 'idle' | 'bad';

export function Status({ tone, children }: { readonly tone: Tone; readonly children: ReactNode }): ReactNode {
  return (
    <span className={styles.status} data-tone={tone}>
      {children}
    </span>
  );
}
