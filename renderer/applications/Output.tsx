import type { ReactNode } from 'react';
import type { ApplicationInfo } from '../../server-core/api/application';
import { targetOf } from '../actions/applications';
import { Loaded } from '../components/Loaded';
import { Section } from '../components/layout';
import layout from '../components/layout.module.css';
import { NO_FILTER } from '../data/logs/filter';
import { useQuery } from '../data/use-query';
import { LogLines } from '../log-browser/LogLines';
import { useLogFile } from '../log-browser/use-log-file';
import styles from './Output.module.css';

const FIND_MS = 1000;
/** The Logs view has the rest of the trace. */
const TAIL_BYTES = 256 * 2 ** 10;

/** The application's output and log lines, live. */
export function Output({ application }: { readonly application: ApplicationInfo }): ReactNode {
  const path = useQuery('findTrace', targetOf(application), { everyMs: FIND_MS }).value?.path;
  return (
    <Section title="Output">
      {path ? (
        <FollowedTrace key={path} path={path} />
      ) : (
        <p className={layout.muted}>It has printed nothing yet.</p>
      )}
    </Section>
  );
}

function FollowedTrace({ path }: { readonly path: string }): ReactNode {
  const { blocks, problem } = useLogFile(path, TAIL_BYTES, false);
  return (
    <div className={styles.output}>
      <Loaded query={{ value: problem ? undefined : blocks, problem }} activity="Reading">
        {(value) => <LogLines blocks={value} filter={NO_FILTER} showsThread={false} />}
      </Loaded>
    </div>
  );
}
