import type { ReactNode } from 'react';
import styles from './ViewHeader.module.css';

export function ViewHeader({
  title,
  children,
}: {
  readonly title: string;
  readonly children: ReactNode;
}): ReactNode {
  return (
    <header className={styles.header}>
      <h1>{title}</h1>
      {children}
    </header>
  );
}
