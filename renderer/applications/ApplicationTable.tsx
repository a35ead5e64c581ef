import type { ReactNode } from 'react';
import type { ApplicationInfo } from '../../server-core/api/application';
import type { RegionInfo } from '../../server-core/api/regions';
import { ApplicationRow } from './ApplicationRow';
import styles from './ApplicationTable.module.css';

interface ApplicationTableProps {
  readonly applications: readonly ApplicationInfo[];
  readonly regions: readonly RegionInfo[];
  readonly baseUrl?: string;
}

export function ApplicationTable({ applications, regions, baseUrl }: ApplicationTableProps): ReactNode {
  return (
    <table className={styles.table}>
      <thead>
        <tr>
          <th>Name</th>
          <th className={styles.narrow}>Version</th>
          <th className={styles.state}>State</th>
          <th>Address</th>
          <th className={styles.deployed}>Deployed</th>
          <th className={styles.actions} aria-label="Actions" />
        </tr>
      </thead>
      {applications.map((application) => (
        <ApplicationRow
          key={JSON.stringify([application.name, application.version])}
          application={application}
          // While one revision takes over from another, both have a region.
          region={regions.findLast(
            ({ name, version }) => name === application.name && version === application.version,
          )}
          baseUrl={baseUrl}
        />
      ))}
    </table>
  );
}
