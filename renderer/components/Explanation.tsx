import { Lightbulb } from 'lucide-react';
import type { ReactNode } from 'react';
import {
  MOST_PROBLEMS_SHOWN,
  type ChainLink,
  type NearMiss,
  type ResolutionProblem,
} from '../../server-core/api/resolution';
import styles from './Explanation.module.css';
import layout from './layout.module.css';

/** Draws the resolver's problems. The caller has already shown the first problem's message. */
export function Explanation({ problems }: { readonly problems: readonly ResolutionProblem[] }): ReactNode {
  return (
    <div className={`${layout.inset} ${styles.problems}`} tabIndex={0}>
      {problems.slice(0, MOST_PROBLEMS_SHOWN).map((problem, index) => (
        <ProblemSection key={index} problem={problem} hasMessage={index > 0} />
      ))}
    </div>
  );
}

interface ProblemSectionProps {
  readonly problem: ResolutionProblem;
  readonly hasMessage: boolean;
}

export function ProblemSection({
  problem: { message, chains, nearMisses, fix },
  hasMessage,
}: ProblemSectionProps): ReactNode {
  return (
    <section className={styles.problem}>
      {hasMessage && <p>{message}</p>}
      <div className={styles.chains}>
        {chains.map((chain, side) => chain.length > 1 && <Chain key={side} links={chain} />)}
      </div>
      <NearMisses nearMisses={nearMisses} />
      <FixAdvice text={fix} />
    </section>
  );
}

export function FixAdvice({ text }: { readonly text: string | undefined }): ReactNode {
  return (
    <p className={styles.fix}>
      <Lightbulb size={15} role="img" aria-label="Fix" /> {text}
    </p>
  );
}

export function NearMisses({ nearMisses }: { readonly nearMisses: readonly NearMiss[] }): ReactNode {
  if (nearMisses.length === 0) return undefined;
  return (
    <ul aria-label="Near misses" className={styles.misses}>
      {nearMisses.map((miss, index) => (
        <li key={index}>{miss.message}</li>
      ))}
    </ul>
  );
}

export function Chain({ links }: { readonly links: readonly ChainLink[] }): ReactNode {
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
