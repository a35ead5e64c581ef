import { useId, useMemo, useState, type ReactNode } from 'react';
import { describeThread, type ThreadStack } from '../../server-core/api/activity';
import { LinkButton } from '../components/layout';
import layout from '../components/layout.module.css';
import { formatNumber } from '../components/numbers';
import { wordFilter } from '../components/word-filter';
import styles from './Dumps.module.css';
import { Frames, textOf } from './Frames';
import { groupThreads, THREAD_KINDS, type ThreadGroup, type ThreadKind } from './thread-groups';

const kinds: Record<ThreadKind, { title: string; startsOpen?: boolean }> = {
  deadlocked: { title: 'Deadlocked', startsOpen: true },
  blocked: { title: 'Blocked', startsOpen: true },
  holding: { title: 'Holding a lock that others wait for', startsOpen: true },
  application: { title: 'Application threads' },
  other: { title: 'Threads of the JVM and its containers' },
};

interface ThreadsProps {
  readonly threads: readonly ThreadStack[];
  readonly search: string;
  readonly onClearSearch: () => void;
}

export function Threads({ threads, search, onClearSearch }: ThreadsProps): ReactNode {
  const id = useId();
  const groups = useMemo(() => groupThreads(threads), [threads]);
  const matches = wordFilter(search);
  const shown = groups.filter((group) =>
    group.threads.some((thread) =>
      matches(describeThread(thread), thread.state, ...thread.frames.map(textOf)),
    ),
  );
  const idOf = (thread: ThreadStack): string =>
    `${id}-${groups.findIndex((group) => group.threads.includes(thread))}`;
  const showHolder = (holder: ThreadStack): void => {
    onClearSearch();
    // The holder may be drawn only once the search has gone.
    requestAnimationFrame(() => document.getElementById(idOf(holder))?.focus());
  };
  if (shown.length === 0) return <p className={layout.muted}>No thread matches.</p>;
  return THREAD_KINDS.map((kind) => {
    const { title, startsOpen = false } = kinds[kind];
    const ofKind = shown.filter((group) => group.kind === kind);
    const count = ofKind.reduce((sum, group) => sum + group.threads.length, 0);
    return (
      count > 0 && (
        <div key={kind} role="group" aria-label={title} className={styles.threads} data-kind={kind}>
          <h4>
            {title} <span>{formatNumber(count)}</span>
          </h4>
          {ofKind.map((group) => (
            <Group
              key={`${idOf(group.threads[0])} ${String(search !== '')}`}
              id={idOf(group.threads[0])}
              startsOpen={startsOpen || search.trim() !== ''}
              {...{ group, search, showHolder }}
            />
          ))}
        </div>
      )
    );
  });
}

interface GroupProps {
  readonly id: string;
  readonly group: ThreadGroup;
  readonly startsOpen: boolean;
  readonly search: string;
  readonly showHolder: (holder: ThreadStack) => void;
}

/** A closed group draws no frames, since a JVM may have thousands of threads. */
function Group({ id, group: { threads, holder }, startsOpen, search, showHolder }: GroupProps): ReactNode {
  const [isOpen, setOpen] = useState(startsOpen);
  const [first, ...others] = threads;
  return (
    <details open={isOpen} onToggle={({ currentTarget }) => setOpen(currentTarget.open)}>
      <summary id={id}>
        {describeThread(first)}
        {others.length > 0 && <b> and {formatNumber(others.length)} more like it</b>}
      </summary>
      {isOpen && (
        <div>
          {others.length > 0 && (
            <p className={layout.small}>Also {others.map(({ name }) => name).join(', ')}</p>
          )}
          {holder && <LinkButton onClick={() => showHolder(holder)}>Go to '{holder.name}'</LinkButton>}
          {first.frames.length > 0 ? (
            <Frames frames={first.frames} search={search} />
          ) : (
            <p className={layout.small}>It runs no Java code.</p>
          )}
        </div>
      )}
    </details>
  );
}
