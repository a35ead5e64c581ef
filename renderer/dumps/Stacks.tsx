import { useState, type ReactNode } from 'react';
import type { z } from 'zod';
import { describeActivity } from '../../server-core/api/activity';
import { displayNameOf } from '../../server-core/api/application';
import { FilterField } from '../components/FilterField';
import { Status } from '../components/Status';
import { Page, Section } from '../components/layout';
import layout from '../components/layout.module.css';
import { formatMegabytes } from '../components/numbers';
import { wordFilter } from '../components/word-filter';
import { Frames, textOf } from './Frames';
import { Threads } from './Threads';
import type { stacksSchema } from './schemas';

type StacksFile = z.output<typeof stacksSchema>;
type Region = StacksFile['regions'][number];

/** Processes that were stuck or busy come first, and idle ones last. */
export function Stacks({ core, regions }: StacksFile): ReactNode {
  const [search, setSearch] = useState('');
  const matches = wordFilter(search);
  const rankOf = (region: Region): number =>
    isHeldUp(region) ? 0 : region.activity.state === 'idle' ? 2 : 1;
  const shown = regions
    .filter(
      ({ name, activity }) =>
        'threads' in activity || matches(name, ...('frames' in activity ? activity.frames.map(textOf) : [])),
    )
    .sort((one, other) => rankOf(one) - rankOf(other));
  return (
    <>
      <div className={layout.toolbar}>
        <div className={layout.fill}>
          <FilterField placeholder="Search threads, locks and frames" value={search} onChange={setSearch} />
        </div>
      </div>
      <Page label="Stacks">
        {shown.map((region) => {
          const { pid, memoryBytes, activity } = region;
          return (
            <Section key={pid} title={displayNameOf(region)}>
              <div className={layout.row}>
                <Status tone={isHeldUp(region) ? 'bad' : 'good'}>It was {describeActivity(activity)}</Status>
                <span className={layout.small}>
                  Process {pid} {memoryBytes !== undefined && `· ${formatMegabytes(memoryBytes)}`}
                </span>
              </div>
              {'frames' in activity && <Frames frames={activity.frames} search={search} />}
              {'threads' in activity && (
                <Threads threads={activity.threads} search={search} onClearSearch={() => setSearch('')} />
              )}
            </Section>
          );
        })}
        {matches('The server', core.stack) && (
          <Section title="The server">
            <p className={layout.small}>
              Process {core.pid} · {formatMegabytes(core.rss)} · waiting on {core.waitsOn.join(', ')}
            </p>
            <details>
              <summary>Its stack as it wrote the dump</summary>
              <pre className={layout.text}>{core.stack}</pre>
            </details>
          </Section>
        )}
      </Page>
    </>
  );
}

function isHeldUp({ activity }: Region): boolean {
  if (activity.state !== 'threads') return activity.state !== 'idle';
  return activity.threads.some(({ lockHolder }) => lockHolder !== undefined);
}
