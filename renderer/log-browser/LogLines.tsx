import { ArrowDown } from 'lucide-react';
import { useState, type KeyboardEvent, type ReactNode } from 'react';
import { VirtualList } from '../components/VirtualList';
import { Empty, LinkButton } from '../components/layout';
import { counted, formatNumber } from '../components/numbers';
import { lineAt, type Block } from '../data/logs/block';
import type { LogFilter } from '../data/logs/filter';
import { useLogsStore } from '../data/logs/store';
import { LineDetail } from './LineDetail';
import styles from './LogBrowser.module.css';
import { LogRow } from './LogRow';
import { findPeriod, isWithin, type Period } from './period';
import { useRows, type Entry } from './use-rows';

const ROW_HEIGHT = 22;

export interface LogLinesProps {
  readonly blocks: readonly Block[];
  readonly filter: LogFilter;
  /** False for the lines of one application. */
  readonly showsThread?: boolean;
  /** The list opens at the lines of this period, and marks them. */
  readonly period?: Period;
  /** For the status line. */
  readonly children?: ReactNode;
}

/** Where the reader is. Another filter starts the reading afresh. */
interface Position {
  readonly filter: LogFilter;
  readonly isFollowing: boolean;
  readonly chosen?: Entry;
  /** The entry that has just been folded or unfolded. */
  readonly opened?: Entry;
}

const keyOf = ({ block, entry }: Entry): string => `${block.serial} ${entry}`;

/** Shows the lines that pass the filter, and follows new ones until the reader scrolls up or chooses one. */
export function LogLines({ blocks, filter, showsThread = true, period, children }: LogLinesProps): ReactNode {
  const rows = useRows(blocks, filter);
  const wraps = useLogsStore((store) => store.wraps);
  const [position, setPosition] = useState<Position>();
  const [unfolded, setUnfolded] = useState<ReadonlySet<string>>(new Set());
  const found = period && rows.isComplete ? findPeriod(rows, period) : undefined;
  const { isFollowing, chosen, opened }: Omit<Position, 'filter'> =
    position?.filter === filter ? position : { isFollowing: !period, chosen: found && rows.at(found.row) };
  const selected = chosen ? rows.rowOf(chosen.block.serial, chosen.entry) : -1;
  // The entry is looked up again, since more of its stack may have arrived.
  const current = rows.at(selected) ?? chosen;
  const total = blocks.reduce((sum, { severityOf }) => sum + severityOf.length, 0);

  const choose = (entry: Entry | undefined): void =>
    setPosition({ filter, isFollowing: false, chosen: entry });
  const setOpen = (entry: Entry, isOpen: boolean): void => {
    const others = [...unfolded].filter((key) => key !== keyOf(entry));
    setUnfolded(new Set(isOpen ? [...others, keyOf(entry)] : others));
    setPosition({ filter, isFollowing: false, chosen, opened: entry });
  };
  const handleKeyDown = ({ key }: KeyboardEvent): void => {
    if (key === 'Escape') choose(undefined);
    else if (chosen && (key === 'ArrowRight' || key === 'ArrowLeft')) setOpen(chosen, key === 'ArrowRight');
  };
  const renderRow = (entry: Entry | undefined): ReactNode => {
    if (!entry) return undefined;
    const [line, isOpen] = [lineAt(entry.block, entry.entry), unfolded.has(keyOf(entry))];
    const isMarked = period !== undefined && isWithin(line, period);
    return (
      <LogRow {...{ line, showsThread, wraps, isMarked, isOpen }} onToggle={() => setOpen(entry, !isOpen)} />
    );
  };
  const emptyTitle = rows.isComplete ? 'No lines match.' : 'Searching…';
  return (
    <>
      {rows.count > 0 ? (
        <VirtualList
          label="Lines"
          count={rows.count}
          rowHeight={ROW_HEIGHT}
          rowsMayGrow={wraps || unfolded.size > 0}
          selected={selected}
          sought={opened && rows.rowOf(opened.block.serial, opened.entry)}
          onSelect={(row) => choose(rows.at(row))}
          onKeyDown={handleKeyDown}
          renderRow={(row) => renderRow(rows.at(row))}
          following={{
            isOn: isFollowing,
            onChange: (isOn) => setPosition({ filter, isFollowing: isOn, chosen }),
          }}
        />
      ) : (
        <Empty title={total === 0 ? 'Nothing has been written here yet.' : emptyTitle} />
      )}
      {current && (
        <LineDetail line={lineAt(current.block, current.entry)} onClose={() => choose(undefined)} />
      )}
      <div className={styles.status}>
        <span data-complete={rows.isComplete}>
          {rows.count === total ? '' : `${formatNumber(rows.count)} of `}
          {counted(total, 'line')}
          {found &&
            ` · ${found.count > 0 ? counted(found.count, 'line') : 'none'} written during the request`}
        </span>
        {children}
        {!isFollowing && (
          <LinkButton onClick={() => setPosition({ filter, isFollowing: true })}>
            <ArrowDown size={12} /> Follow new lines
          </LinkButton>
        )}
        <label>
          <input type="checkbox" checked={wraps} onChange={() => useLogsStore.setState({ wraps: !wraps })} />
          Wrap lines
        </label>
      </div>
    </>
  );
}
