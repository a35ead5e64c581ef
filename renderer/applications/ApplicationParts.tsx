/** The parts that an application's row and its own page both show. */
import type { ReactNode } from 'react';
import {
  contextPathsOf,
  type ApplicationInfo,
  type ApplicationState,
} from '../../server-core/api/application';
import type { Message } from '../../server-core/api/message';
import { runsIn, type RegionInfo } from '../../server-core/api/regions';
import { urlsOf } from '../../server-core/api/server-state';
import { Fixes } from '../actions/Fixes';
import { sendAction, deployAll, targetOf } from '../actions/applications';
import { backend } from '../backend';
import { Button } from '../components/Button';
import { DebugAddress } from '../components/DebugAddress';
import { ExternalLink } from '../components/ExternalLink';
import { Problem } from '../components/Problem';
import { Status, type Tone } from '../components/Status';
import layout from '../components/layout.module.css';
import { isMac } from '../data/is-mac';

const states: Record<ApplicationState | 'STUCK', { tone: Tone; label: string }> = {
  STARTING: { tone: 'busy', label: 'Starting' },
  ACTIVE: { tone: 'good', label: 'Active' },
  STOPPED: { tone: 'idle', label: 'Stopped' },
  RESTARTING: { tone: 'busy', label: 'Restarting' },
  FAILED: { tone: 'bad', label: 'Failed' },
  STUCK: { tone: 'bad', label: 'Stuck' },
};

export interface ApplicationProps {
  readonly application: ApplicationInfo;
  readonly region?: RegionInfo;
  readonly baseUrl?: string;
}

export interface ApplicationDialogProps {
  readonly application: ApplicationInfo;
  readonly onClose: () => void;
}

/**
 * An application's newest region: while one revision takes over from another, both have one. A deadlock in
 * the JVM counts only for the applications that are stuck in it.
 */
export function regionOf(
  application: ApplicationInfo,
  regions: readonly RegionInfo[],
): RegionInfo | undefined {
  const region = regions.findLast((each) => runsIn(application, each));
  const guests = region?.guests?.filter(({ isStuck }) => isStuck);
  return region && guests && !runsIn(application, { ...region, guests })
    ? { ...region, deadlock: undefined }
    : region;
}

function deadlockOf({ application, region }: ApplicationProps): Message | undefined {
  return application.state === 'ACTIVE' ? region?.deadlock : undefined;
}

export function hasProblems(props: ApplicationProps): boolean {
  const { problem, warning, modules } = props.application;
  return [problem, warning, deadlockOf(props), ...modules.map((each) => each.problem)].some(Boolean);
}

export function ApplicationStatus(props: ApplicationProps): ReactNode {
  const { tone, label } = states[deadlockOf(props) ? 'STUCK' : props.application.state];
  return <Status tone={tone}>{label}</Status>;
}

export function ApplicationProblems(props: ApplicationProps): ReactNode {
  const { application } = props;
  const { name, modules, revisions, source, warning } = application;
  const target = targetOf(application);
  const deadlock = deadlockOf(props);
  const canRollBack = revisions.slice(1).some(({ wasRolledBack }) => !wasRolledBack);
  const original = backend.deployableOf(source);
  const fixesFor = (problem: Message): ReactNode => <Fixes title={name} problem={problem} />;
  return (
    <>
      {[application, ...modules].map(
        ({ problem }, index) =>
          problem && (
            <Problem key={index} problem={problem} fixes={fixesFor(problem)}>
              {canRollBack && <Button onClick={() => sendAction('rollback', target)}>Roll back</Button>}
              {original && <Button onClick={() => deployAll([original])}>Deploy again</Button>}
            </Problem>
          ),
      )}
      {deadlock && (
        <Problem
          problem={deadlock}
          note="End that loop or call. A restart replaces the process."
          fixes={fixesFor(deadlock)}
        >
          <Button onClick={() => sendAction('restartApplication', target)}>Restart</Button>
        </Problem>
      )}
      {warning && <Problem problem={warning} fixes={fixesFor(warning)} />}
    </>
  );
}

export function Addresses({ application, region, baseUrl }: ApplicationProps): ReactNode {
  const paths = contextPathsOf(application);
  const urls = paths.length === 0 || baseUrl === undefined ? [] : urlsOf(application, baseUrl);
  const hasOwnHost = urls.some((url) => new URL(url).hostname === application.hostName);
  return (
    <>
      {urls.length === 0 ? (
        <span className={layout.small}>{paths.join(' ') || 'Serves no HTTP'}</span>
      ) : (
        urls.map((url) => <ExternalLink key={url} url={url} />)
      )}
      {isMac && hasOwnHost && (
        <span className={layout.small}>Safari may not open .localhost; Chrome and Firefox do</span>
      )}
      {region?.inspectorUrl && <DebugAddress url={region.inspectorUrl} />}
    </>
  );
}
