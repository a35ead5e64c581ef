import { useMemo, type ReactNode } from 'react';
import { MOST_PROBLEMS_SHOWN, type ResolutionProblem } from '../../server-core/api/resolution';
import layout from '../components/layout.module.css';
import styles from './Graph.module.css';
import { GraphView } from './GraphView';
import { graphOfFailure } from './graph';

export function FailureGraph({ problems }: { readonly problems: readonly ResolutionProblem[] }): ReactNode {
  const graph = useMemo(() => graphOfFailure(problems.slice(0, MOST_PROBLEMS_SHOWN)), [problems]);
  return (
    <>
      <div className={styles.summary} tabIndex={0}>
        <p>{problems[0]?.message}</p>
        <p className={layout.muted}>{problems[0]?.fix}</p>
      </div>
      <GraphView graph={graph} />
    </>
  );
}
