import { ArrowDownToLine } from 'lucide-react';
import type { ReactNode } from 'react';
import { deployOrCheck } from '../actions/applications';
import { Problem } from '../components/Problem';
import { TypeIcon } from '../components/TypeIcon';
import { useQuery } from '../data/use-query';
import styles from './Welcome.module.css';

/** Fills the Applications view while nothing is deployed. */
export function Welcome({ pickupDirectory }: { readonly pickupDirectory: string }): ReactNode {
  const { value: examples = [], problem } = useQuery('listExamples', {});
  return (
    <div className={styles.welcome}>
      <div className={styles.invitation}>
        <ArrowDownToLine size={28} />
        <h2>Drop an app anywhere in this window</h2>
        <p>A WAR, a jar, a bundle, a PAR, a plan, a Maven or Gradle project, a Node app or a static site.</p>
        <p className={styles.pickup}>
          Or copy it into <code>{pickupDirectory}</code>
        </p>
      </div>
      <section aria-label="Examples">
        <p className={styles.caption}>Or deploy an example</p>
        {problem && <Problem problem={problem} />}
        <div className={styles.examples}>
          {examples.map(({ title, summary, type, path, companions }) => (
            <button key={path} type="button" onClick={() => deployOrCheck([...companions, path])}>
              <strong>
                <TypeIcon type={type} size={16} /> {title}
              </strong>
              {summary}
            </button>
          ))}
        </div>
      </section>
    </div>
  );
}
