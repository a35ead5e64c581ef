import type { ReactNode } from 'react';
import { locationOf, statesVersion } from '../../server-core/api/application';
import { targetOf } from '../actions/applications';
import { Name } from '../components/Name';
import { Time } from '../components/Time';
import { TypeIcon } from '../components/TypeIcon';
import { goTo } from '../data/navigation';
import { useTypeLabels } from '../data/use-type-labels';
import {
  Addresses,
  ApplicationProblems,
  ApplicationStatus,
  hasProblems,
  type ApplicationProps,
} from './ApplicationParts';
import styles from './ApplicationTable.module.css';
import { isComposite, Modules } from './Modules';
import { RowActions } from './RowActions';
import { BriefWarnings } from './Warnings';
import { useWarnings } from './use-warnings';

export function ApplicationRow(props: ApplicationProps): ReactNode {
  const { application } = props;
  const { name, version, type, origin, source, deployedAt, revisions, isWatched, isBuiltIn } = application;
  const labelOf = useTypeLabels();
  const { warnings } = useWarnings(application);
  // The full names of built-in pages are long, and alike up to the last word.
  const [title, note] = isBuiltIn
    ? [name.slice(name.lastIndexOf('.') + 1), 'Built in']
    : [name, isWatched ? `${labelOf(type)} · watched` : labelOf(type)];
  return (
    <tbody>
      <tr>
        <td>
          <div className={styles.identity}>
            <TypeIcon type={type} size={18} />
            <div>
              <button
                type="button"
                className={styles.name}
                onClick={() => goTo('applications', { application: targetOf(application) })}
              >
                <Name text={title} />
              </button>
              <div className={styles.secondary} title={locationOf(source)}>
                {note}
              </div>
            </div>
          </div>
        </td>
        <td>
          {statesVersion(application) && <Name text={version} />}
          {revisions.length > 1 && <div className={styles.secondary}>rev. {revisions[0]?.number}</div>}
        </td>
        <td>
          <ApplicationStatus {...props} />
        </td>
        <td className={styles.addresses}>
          <Addresses {...props} />
        </td>
        <td className={styles.deployed}>
          <Time iso={deployedAt} to="minute" />
          <div className={styles.secondary}>{origin}</div>
        </td>
        <td>
          <RowActions application={application} />
        </td>
      </tr>
      {isComposite(application) && (
        <tr>
          <td colSpan={6} className={styles.members}>
            <Modules application={application} />
          </td>
        </tr>
      )}
      {hasProblems(props) && (
        <tr>
          <td colSpan={6} className={styles.problem}>
            <ApplicationProblems {...props} />
          </td>
        </tr>
      )}
      {warnings.length > 0 && (
        <tr>
          <td colSpan={6} className={styles.warnings}>
            <BriefWarnings application={application} />
          </td>
        </tr>
      )}
    </tbody>
  );
}
