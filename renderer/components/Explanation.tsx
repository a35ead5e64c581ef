import { Lightbulb } from 'lucide-react';
import type { ReactNode } from 'react';
import type { ChainLink, ResolutionProblem } from '../../server-core/api/resolution';
import styles from './Explanation.module.css';

/** Draws the resolver's problems. The caller has already shown the first problem's message. */
export function Explanation({ problems }: { readonly problems: readonly ResolutionProblem[] }): ReactNode {
  return (
    <div className={styles.problems} tabIndex={0}>
      {problems.map(({ message, chains, nearMisses, fix }, index) => (
        <section key={index} className={styles.problem}>
          {index > 0 && <p>{message}</p>}
          <div className={styles.chains}>
            {chains.map((chain, side) => chain.length > 1 && <Chain key={side} links={chain} />)}
          </div>
          {nearMisses.length > 0 && (
            <ul aria-label="Near misses" className={styles.misses}>
              {nearMisses.map((miss, missIndex) => (
                <li key={missIndex}>{miss.message}</li>
              ))}
            </ul>
          )}
          <p className={styles.fix}>
            <Lightbulb size={15} role="img" aria-label="Fix" /> {fix}
          </p>
        </section>
      ))}
    </div>
  );
}

function Chain({ links }: { readonly links: readonly ChainLink[] }): ReactNode {
  return (
    <ol aria-label="Chain" className={styles.chain}>
      {links.map(({ bundle, says }, step) => (
        <li key={step}>
          <strong>{bundle}</strong> {says}
        </li>
      ))}
    </ol>
  );
}
