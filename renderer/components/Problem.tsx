import { CircleAlert, TriangleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import { severityOf } from '../../server-core/api/log-codes/catalogue';
import { explain, type Message } from '../../server-core/api/message';
import { missingReportOf } from '../../server-core/api/missing-report';
import { CodeLink } from './CodeLink';
import { Explanation } from './Explanation';
import { MissingBundles } from './MissingBundles';
import styles from './Problem.module.css';
import layout from './layout.module.css';

interface ProblemProps {
  readonly problem: Message;
  readonly title?: string;
  /** Shown instead of the remedy. */
  readonly note?: string;
  /** Buttons beside the problem, such as Dismiss. */
  readonly children?: ReactNode;
  /** Buttons below the problem that help to fix it. */
  readonly fixes?: ReactNode;
  /** In a narrow pane the details are long, and would push the fixes out of sight. */
  readonly hasFixesFirst?: boolean;
}

/** Shows a problem: what happened, why, and what to do about it. */
export function Problem({ problem, title, note, children, fixes, hasFixesFirst }: ProblemProps): ReactNode {
  const { message, cause, remedy } = explain(problem);
  const report = missingReportOf(problem);
  const severity = severityOf(problem.code);
  const Icon = severity === 'error' ? CircleAlert : TriangleAlert;
  // Below a title that names the artifact, the resolver's own sentence says it all.
  const sentence = problem.problems ? problem.reason : message;
  const buttons = fixes && <div className={styles.fixes}>{fixes}</div>;
  return (
    <div role="alert" className={styles.problem} data-severity={severity}>
      <Icon size={16} className={styles.icon} />
      <div className={styles.words}>
        {title && <p className={styles.title}>{title}</p>}
        <p>
          {title ? (
            sentence
          ) : (
            <>
              <span className={styles.title}>{explain({ ...problem, reason: undefined }).message}</span>{' '}
              {problem.reason}
            </>
          )}
        </p>
        <p className={styles.advice}>
          {/* A reason is the cause, and a fix the remedy, made specific. */}
          {!problem.reason && cause} {note ?? (!problem.problems && remedy)} <CodeLink code={problem.code} />
        </p>
        {problem.warnings?.map((warning, index) => (
          <p key={index} className={styles.advice}>
            {explain(warning).message} <CodeLink code={warning.code} />
          </p>
        ))}
      </div>
      <div className={styles.actions}>{children}</div>
      {hasFixesFirst && buttons}
      {report ? (
        <MissingBundles report={report} />
      ) : (
        problem.problems && <Explanation problems={problem.problems} />
      )}
      {problem.detail && (
        <pre className={`${layout.inset} ${styles.detail}`} tabIndex={0}>
          {problem.detail}
        </pre>
      )}
      {!hasFixesFirst && buttons}
    </div>
  );
}
