import { CircleHelp, Package } from 'lucide-react';
import { Fragment, type ReactNode } from 'react';
import type { MissingReport } from '../../server-core/api/missing-report';
import { Chain, FixAdvice, NearMisses, ProblemSection } from './Explanation';
import explanation from './Explanation.module.css';
import styles from './MissingBundles.module.css';
import layout from './layout.module.css';

/** The missing packages, under the artifact that would supply them or by their common prefix. */
export function MissingBundles({ report }: { readonly report: MissingReport }): ReactNode {
  const { suppliers, unsupplied, unsuppliedAdvice, others, faults } = report;
  return (
    <div className={`${layout.inset} ${explanation.problems}`} tabIndex={0}>
      {suppliers.length > 0 && (
        <ul aria-label="Bundles to fetch" className={`${explanation.problem} ${styles.rows}`}>
          {suppliers.map(({ artifact, remarks, supplies, packages }) => (
            <li key={artifact}>
              <Package size={15} />
              <p>
                <strong>{artifact}</strong> <span className={styles.remarks}>{remarks}</span>
              </p>
              <Packages summary={supplies} packages={packages} />
            </li>
          ))}
        </ul>
      )}
      {unsupplied.length > 0 && (
        <section className={explanation.problem}>
          {unsupplied.map(({ heading, rows, chain }) => (
            <Fragment key={heading}>
              {chain.length > 0 && <Chain links={chain} />}
              <p>{heading}</p>
              <ul aria-label="Packages that nothing supplies" className={styles.rows}>
                {rows.map(({ title, packages, nearMisses }) => (
                  <li key={title}>
                    <CircleHelp size={15} />
                    <Packages summary={title} packages={packages} />
                    <NearMisses nearMisses={nearMisses} />
                  </li>
                ))}
              </ul>
            </Fragment>
          ))}
          <FixAdvice text={unsuppliedAdvice} />
        </section>
      )}
      {others.map((problem, index) => (
        <ProblemSection key={index} problem={problem} hasMessage />
      ))}
      {faults.length > 0 && (
        <ul aria-label="Faults of the search" className={`${explanation.problem} ${styles.faults}`}>
          {faults.map((fault) => (
            <li key={fault}>{fault}</li>
          ))}
        </ul>
      )}
    </div>
  );
}

/** The list can be opened if the summary does not name every package. */
function Packages({
  summary,
  packages,
}: {
  readonly summary: string;
  readonly packages: readonly string[];
}): ReactNode {
  if (packages.every((name) => summary.includes(name))) return <p className={styles.packages}>{summary}</p>;
  return (
    <details className={styles.packages}>
      <summary>{summary}</summary>
      <ul>
        {packages.map((name) => (
          <li key={name}>{name}</li>
        ))}
      </ul>
    </details>
  );
}
