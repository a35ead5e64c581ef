import type { ReactNode } from 'react';
import styles from './ViewHeader.module.css';

export function ViewHeader({
  title,
  back,
  children,
}: {
  readonly title: string;
  readonly back?: ReactNode;
  readonly children?: ReactNode;
}): ReactNode {
  return (
    <header className={styles.header}>
      {back}
      <h1>{title}</h1>
      {children}
    </header>
  );
}
