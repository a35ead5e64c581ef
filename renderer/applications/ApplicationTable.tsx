import { useState, type ReactNode } from 'react';
import type { ApplicationInfo } from '../../server-core/api/application';
import { ConfirmDialog } from '../components/ConfirmDialog';
import { undeploy } from './actions';
import { ApplicationRow } from './ApplicationRow';
import styles from './ApplicationTable.module.css';

interface ApplicationTableProps {
  readonly applications: readonly ApplicationInfo[];
  readonly baseUrl?: string;
}

export function ApplicationTable({ applications, baseUrl }: ApplicationTableProps): ReactNode {
  const [toUndeploy, setToUndeploy] = useState<ApplicationInfo>();
  return (
    <>
      <table className={styles.table}>
        <thead>
          <tr>
            <th>Name</th>
            <th className={styles.narrow}>Version</th>
            <th className={styles.narrow}>State</th>
            <th>Address</th>
            <th className={styles.deployed}>Deployed</th>
            <th className={styles.actions} aria-label="Actions" />
          </tr>
        </thead>
        {applications.map((application) => (
          <ApplicationRow
            key={JSON.stringify([application.name, application.version])}
            application={application}
            baseUrl={baseUrl}
            onUndeploy={() => setToUndeploy(application)}
          />
        ))}
      </table>
      {toUndeploy && (
        <ConfirmDialog
          title={`Undeploy ${toUndeploy.name}?`}
          action="Undeploy"
          onClose={(isConfirmed) => {
            if (isConfirmed) void undeploy(toUndeploy);
            setToUndeploy(undefined);
          }}
        >
          It stops, and its work copy is deleted along with any files that it wrote there. The original is
          left as it is.
        </ConfirmDialog>
      )}
    </>
  );
}
