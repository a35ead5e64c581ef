import type { ReactNode } from 'react';
import type { ApplicationInfo } from '../../server-core/api/application';
import type { RegionInfo } from '../../server-core/api/regions';
import { regionOf } from './ApplicationParts';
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
          <th className={styles.address}>Address</th>
          <th className={styles.deployed}>Deployed</th>
          <td className={styles.actions} />
        </tr>
      </thead>
      {applications.map((application) => (
        <ApplicationRow
          key={application.id}
          application={application}
          region={regionOf(application, regions)}
          baseUrl={baseUrl}
        />
      ))}
    </table>
  );
}
