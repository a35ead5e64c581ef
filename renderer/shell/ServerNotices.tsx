import { useState, type ReactNode } from 'react';
import { message } from '../../server-core/api/message';
import type { ServerInfo } from '../../server-core/api/server-state';
import { backend } from '../backend';
import { Button } from '../components/Button';
import { Problem } from '../components/Problem';
import styles from './Notices.module.css';

/** The server's own problems, shown above every view. */
export function ServerNotices({ server }: { readonly server: ServerInfo }): ReactNode {
  const [dismissed, setDismissed] = useState<readonly number[]>([]);
  // If the port fails again, the connector's own notice says why.
  const reopen = (index: number, port: number): void => void backend.call('reopenConnector', { index, port });

  return (
    <div className={styles.notices}>
      {server.connectors.map(
        ({ problem, port, freePort }, index) =>
          problem && (
            <Problem key={index} problem={problem}>
              <Button onClick={() => reopen(index, port)}>Try {port} again</Button>
              {freePort !== undefined && (
                <Button variant="primary" onClick={() => reopen(index, freePort)}>
                  Use port {freePort} for now
                </Button>
              )}
            </Problem>
          ),
      )}
      {server.cluster?.isConnected === false && (
        <Problem problem={message('SPSC3010W', { address: server.cluster.address })} />
      )}
      {server.configErrors.map(
        (problem, index) =>
          !dismissed.includes(index) && (
            <Problem key={index} problem={problem}>
              <Button onClick={() => setDismissed([...dismissed, index])}>Dismiss</Button>
            </Problem>
          ),
      )}
    </div>
  );
}
