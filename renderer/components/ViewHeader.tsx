import type { ReactNode } from 'react';
import { Name } from './Name';
import styles from './ViewHeader.module.css';

export function ViewHeader({
  title,
  note,
  back,
  children,
}: {
  readonly title: string;
  /** Follows the title, such as a version. */
  readonly note?: string;
  readonly back?: ReactNode;
  readonly children?: ReactNode;
}): ReactNode {
  return (
    <header className={styles.header}>
      {back}
      <h1>
        <Name text={title} /> {note && <small>{note}</small>}
      </h1>
      {children}
    </header>
  );
}
