import type { ReactNode } from 'react';
import { mayBeTemporary } from '../../server-core/api/problem-checks';
import type { Query } from '../data/use-query';
import { Button } from './Button';
import { Problem } from './Problem';
import styles from './layout.module.css';

interface LoadedProps<Value> {
  readonly query: Partial<Query<Value>>;
  /** Such as `Reading the repository`. */
  readonly activity: string;
  readonly children: (value: Value) => ReactNode;
}

/** Shows the answer, or that it is awaited, or why there is none. */
export function Loaded<Value>({
  query: { value, problem, reload },
  activity,
  children,
}: LoadedProps<Value>): ReactNode {
  if (value !== undefined) return children(value);
  if (!problem) return <Waiting activity={activity} />;
  return (
    <div className={styles.page}>
      <Problem problem={problem}>
        {reload && mayBeTemporary(problem) && <Button onClick={reload}>Try again</Button>}
      </Problem>
    </div>
  );
}

export function Waiting({ activity }: { readonly activity: string }): ReactNode {
  return <p className={`${styles.empty} ${styles.waiting}`}>{activity}…</p>;
}
