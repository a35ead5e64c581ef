import type { ReactNode } from 'react';
import type { z } from 'zod';
import { describeActivity } from '../../server-core/api/regions';
import { Section } from '../components/layout';
import layout from '../components/layout.module.css';
import { formatMegabytes } from '../components/numbers';
import { Status } from '../components/Status';
import styles from './Dumps.module.css';
import type { stacksSchema } from './schemas';

/** Those that were not idle come first. */
export function Stacks({ core, regions }: z.output<typeof stacksSchema>): ReactNode {
  const sorted = regions.toSorted(
    (one, other) => Number(one.activity.state === 'idle') - Number(other.activity.state === 'idle'),
  );
  return (
    <>
      {sorted.map(({ name, version, pid, memoryBytes, activity }) => (
        <Section key={pid} title={`${name} ${version}`}>
          <Status tone={activity.state === 'idle' ? 'good' : 'bad'}>
            It was {describeActivity(activity)}
          </Status>
          <p className={layout.small}>
            Process {pid} {memoryBytes !== undefined && `· ${formatMegabytes(memoryBytes)}`}
          </p>
          {'frames' in activity && (
            <ol className={`${layout.text} ${styles.frames}`} aria-label="Stack">
              {activity.frames.map((frame, index) => (
                <li key={index} className={frame.file.startsWith('node:') ? layout.muted : undefined}>
                  <strong>{frame.function || '<anonymous>'}</strong> {frame.file}:{frame.line}:{frame.column}
                </li>
              ))}
            </ol>
          )}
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
