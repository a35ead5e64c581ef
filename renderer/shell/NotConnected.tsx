import type { ReactNode } from 'react';
import { explain, type Message } from '../../server-core/api/message';
import { isServerStopped } from '../../server-core/api/problem-checks';
import { chooseHome, startServer } from '../actions/server';
import { backend } from '../backend';
import { Button } from '../components/Button';
import { Problem } from '../components/Problem';
import { Empty } from '../components/layout';
import layout from '../components/layout.module.css';
import styles from './NotConnected.module.css';

/** `problem` is absent while the server is still starting. */
export function NotConnected({ problem }: { readonly problem?: Message }): ReactNode {
  const otherHome = backend.desktop && (
    <Button onClick={() => void chooseHome()}>Choose another home…</Button>
  );
  return (
    <main className={styles.page}>
      {!problem && <p className={styles.waiting}>Starting the server…</p>}
      {problem && isServerStopped(problem) ? (
        <Empty title={explain(problem).message}>
          {explain(problem).cause}
          <div className={layout.row}>
            {otherHome}
            <Button variant="primary" autoFocus onClick={() => void startServer()}>
              Start the server
            </Button>
          </div>
        </Empty>
      ) : (
        problem && (
          <Problem problem={problem} fixes={otherHome}>
            <Button onClick={() => void startServer()}>Try again</Button>
          </Problem>
        )
      )}
    </main>
  );
}
