import type { ReactNode } from 'react';
import type { z } from 'zod';
import {
  describeActivity,
  describeThread,
  isLibraryFrame,
  placeOf,
  type StackFrame,
  type ThreadStack,
} from '../../server-core/api/regions';
import { Status } from '../components/Status';
import { Section } from '../components/layout';
import layout from '../components/layout.module.css';
import { formatMegabytes } from '../components/numbers';
import styles from './Dumps.module.css';
import type { stacksSchema } from './schemas';

/** Regions that were not idle come first. */
export function Stacks({ core, regions }: z.output<typeof stacksSchema>): ReactNode {
  const sorted = regions.toSorted(
    (one, other) => Number(one.activity.state === 'idle') - Number(other.activity.state === 'idle'),
  );
  return (
    <>
      {sorted.map(({ name, version, pid, memoryBytes, activity }) => (
        <Section key={pid} title={`${name} ${version}`}>
          <Status tone={activity.state === 'idle' || activity.state === 'threads' ? 'good' : 'bad'}>
            It was {describeActivity(activity)}
          </Status>
          <p className={layout.small}>
            Process {pid} {memoryBytes !== undefined && `· ${formatMegabytes(memoryBytes)}`}
          </p>
          {'frames' in activity && <Frames frames={activity.frames} />}
          {'threads' in activity && <Threads threads={activity.threads} />}
        </Section>
      ))}
      <Section title="The server">
        <p className={layout.small}>
          Process {core.pid} · {formatMegabytes(core.rss)} · waiting on {core.waitsOn.join(', ')}
        </p>
        <details>
          <summary>Its stack as it wrote the dump</summary>
          <pre className={layout.text}>{core.stack}</pre>
        </details>
      </Section>
    </>
  );
}

/** Threads that wait for another come first and are expanded. The applications' own come next. */
function Threads({ threads }: { readonly threads: readonly ThreadStack[] }): ReactNode {
  const rankOf = ({ lockHolder, application }: ThreadStack): number => (lockHolder ? 0 : application ? 1 : 2);
  return threads
    .toSorted((one, other) => rankOf(one) - rankOf(other))
    .map((thread, index) => (
      <details key={index} open={rankOf(thread) === 0}>
        <summary>{describeThread(thread)}</summary>
        {thread.frames.length > 0 && <Frames frames={thread.frames} />}
      </details>
    ));
}

function Frames({ frames }: { readonly frames: readonly StackFrame[] }): ReactNode {
  return (
    <ol className={`${layout.text} ${styles.frames}`} aria-label="Stack">
      {frames.map((frame, index) => (
        <li key={index} className={isLibraryFrame(frame) ? layout.muted : undefined}>
          <strong>{frame.function || '<anonymous>'}</strong> {placeOf(frame)}
        </li>
      ))}
    </ol>
  );
}
