import type { ReactNode } from 'react';
import {
  contextPathsOf,
  locationOf,
  type ApplicationInfo,
  type ApplicationState,
} from '../../server-core/api/application';
import type { RegionInfo } from '../../server-core/api/regions';
import { hostUrl, pathUrl } from '../../server-core/api/server-state';
import { backend } from '../backend';
import { Button } from '../components/Button';
import { DebugAddress } from '../components/DebugAddress';
import { ExternalLink } from '../components/ExternalLink';
import { kinds } from '../components/kinds';
import { Problem } from '../components/Problem';
import { Status, type Tone } from '../components/Status';
import { act, deployAll, targetOf } from './actions';
import styles from './ApplicationTable.module.css';
import { Modules } from './Modules';
import { RowActions } from './RowActions';
import { Time } from './Time';

const states: Record<ApplicationState, { tone: Tone; label: string }> = {
  STARTING: { tone: 'busy', label: 'Starting' },
  ACTIVE: { tone: 'good', label: 'Active' },
  STOPPED: { tone: 'idle', label: 'Stopped' },
  RESTARTING: { tone: 'busy', label: 'Restarting' },
  FAILED: { tone: 'bad', label: 'Failed' },
};

const STUCK = { tone: 'bad', label: 'Stuck' } as const;

interface ApplicationRowProps {
  readonly application: ApplicationInfo;
  readonly region?: RegionInfo;
  readonly baseUrl?: string;
}

export function ApplicationRow({ application, region, baseUrl }: ApplicationRowProps): ReactNode {
  const { name, version, type, state, origin, source, deployedAt, modules, revisions, warning, isWatched } =
    application;
  const problems = [application, ...modules].flatMap(({ problem }) => problem ?? []);
  const { Icon, label: kind } = kinds[type];
  const canRollBack = revisions.slice(1).some(({ wasRolledBack }) => !wasRolledBack);
  const deadlock = state === 'ACTIVE' ? region?.deadlock : undefined;
  const { tone, label } = deadlock ? STUCK : states[state];
  const original = backend.deployableOf(source);
  return (
    <tbody>
      <tr>
        <td>
          <div className={styles.identity} title={`${name}, from ${locationOf(source)}`}>
            <Icon size={18} />
            <div>
              <div className={styles.name}>{name}</div>
              <div className={styles.secondary}>{isWatched ? `${kind} · watched` : kind}</div>
            </div>
          </div>
        </td>
        <td title={version}>
          {version}
          {revisions.length > 1 && <div className={styles.secondary}>rev. {revisions[0]?.number}</div>}
        </td>
        <td>
          <Status tone={tone}>{label}</Status>
        </td>
        <td className={styles.addresses}>
          <Addresses application={application} baseUrl={baseUrl} />
          {region?.inspectorUrl && <DebugAddress url={region.inspectorUrl} />}
        </td>
        <td>
          <Time iso={deployedAt} to="minute" />
          <div className={styles.secondary}>{origin}</div>
        </td>
        <td>
          <RowActions application={application} />
        </td>
      </tr>
      {(type === 'par' || type === 'plan') && (
        <tr>
          <td colSpan={6} className={styles.members}>
            <Modules application={application} />
          </td>
        </tr>
      )}
      {problems.map((problem, index) => (
        <tr key={index}>
          <td colSpan={6} className={styles.problem}>
            <Problem problem={problem}>
              {canRollBack && (
                <Button onClick={() => act('rollback', targetOf(application))}>Roll back</Button>
              )}
              {original && <Button onClick={() => deployAll([original])}>Deploy again</Button>}
            </Problem>
          </td>
        </tr>
      ))}
      {deadlock && (
        <tr>
          <td colSpan={6} className={styles.problem}>
            <Problem problem={deadlock} note="End that loop or call. A restart replaces the process.">
              <Button onClick={() => act('restartApplication', targetOf(application))}>Restart</Button>
            </Problem>
          </td>
        </tr>
      )}
      {warning && (
        <tr>
          <td colSpan={6} className={styles.problem}>
            <Problem problem={warning} />
          </td>
        </tr>
      )}
    </tbody>
  );
}

function Addresses({ application, baseUrl }: ApplicationRowProps): ReactNode {
  const { hostName } = application;
  const paths = contextPathsOf(application);
  if (paths.length === 0) return <span className={styles.secondary}>Serves no HTTP</span>;
  if (baseUrl === undefined) return <span className={styles.secondary}>{paths.join(' ')}</span>;
  // From another machine, *.localhost would lead to that machine.
  const isLocal = /^(localhost|127\.0\.0\.1|\[::1\])$/.test(new URL(baseUrl).hostname);
  return (
    <>
      {paths.map((contextPath) => (
        <ExternalLink key={contextPath} url={pathUrl(baseUrl, contextPath)} />
      ))}
      {hostName && isLocal && <ExternalLink url={hostUrl(baseUrl, hostName)} />}
    </>
  );
}
