import { ArrowDown, X } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { isKnownCode } from '../../server-core/api/log-codes/catalogue';
import { Button } from '../components/Button';
import { CodeExplanation } from '../components/CodeExplanation';
import { CodeLink } from '../components/CodeLink';
import { VirtualList } from '../components/VirtualList';
import { Empty, LinkButton } from '../components/layout';
import layout from '../components/layout.module.css';
import { counted, formatNumber } from '../components/numbers';
import { lineAt, type Block, type Line } from '../data/logs/block';
import type { LogFilter } from '../data/logs/filter';
import styles from './LogBrowser.module.css';
import { LogFilters } from './LogFilters';
import { useRows } from './use-rows';

const ROW_HEIGHT = 22;
/** More than a wide window has room for. */
const SHOWN_CHARACTERS = 400;

interface LogBrowserProps {
  readonly blocks: readonly Block[];
  readonly applications: readonly string[];
  readonly filter: LogFilter;
  readonly onFilter: (filter: LogFilter) => void;
  /** For the status line. */
  readonly children?: ReactNode;
}

/** Filters and shows lines, and follows new ones until the reader scrolls up or chooses one. */
export function LogBrowser({ blocks, applications, filter, onFilter, children }: LogBrowserProps): ReactNode {
  const rows = useRows(blocks, filter);
  const [isFollowing, setFollowing] = useState(true);
  const [chosen, setChosen] = useState<{ serial: number; entry: number; line: Line }>();
  const total = blocks.reduce((sum, { severityOf }) => sum + severityOf.length, 0);
  const follow = (): void => {
    setChosen(undefined);
    setFollowing(true);
  };
  const choose = (row: number): void => {
    const found = rows.at(row);
    setFollowing(false);
    setChosen(
      found && { serial: found.block.serial, entry: found.entry, line: lineAt(found.block, found.entry) },
    );
  };
  const renderRow = (row: number): ReactNode => {
    const found = rows.at(row);
    return found && <Row line={lineAt(found.block, found.entry)} />;
  };
  return (
    <>
      <LogFilters
        {...{ blocks, applications, filter }}
        onChange={(changed) => {
          follow();
          onFilter(changed);
        }}
      />
      {rows.count > 0 ? (
        <VirtualList
          label="Lines"
          count={rows.count}
          rowHeight={ROW_HEIGHT}
          selected={chosen ? rows.rowOf(chosen.serial, chosen.entry) : -1}
          onSelect={choose}
          onKeyDown={({ key }) => key === 'Escape' && setChosen(undefined)}
          renderRow={renderRow}
          following={{ isOn: isFollowing, onChange: setFollowing }}
        />
      ) : (
        <Empty
          title={
            total === 0
              ? 'Nothing has been written here yet.'
              : rows.isComplete
                ? 'No lines match.'
                : 'Searching…'
          }
        />
      )}
      {chosen && <Detail line={chosen.line} onClose={() => setChosen(undefined)} />}
      <div className={styles.status}>
        <span data-complete={rows.isComplete}>
          {rows.count === total ? '' : `${formatNumber(rows.count)} of `}
          {counted(total, 'line')}
        </span>
        {children}
        {!isFollowing && (
          <LinkButton onClick={follow}>
            <ArrowDown size={12} /> Follow new lines
          </LinkButton>
        )}
      </div>
    </>
  );
}

function Row({ line: { time, thread, code, logger, severity, text } }: { readonly line: Line }): ReactNode {
  const [first = '', ...more] = text.slice(0, SHOWN_CHARACTERS).split('\n', 2);
  const source =
    code ??
    logger
      ?.replace(/^System\.(out|err)$/, 'std$1')
      .split('.')
      .at(-1);
  return (
    <div
      className={styles.line}
      data-severity={severity}
      data-coded={code !== undefined}
      data-plain={time === ''}
    >
      {time && <span>{time.slice(11)}</span>}
      {time && <span>{thread}</span>}
      {time && <span className={styles.source}>{source}</span>}
      <span className={styles.text}>{more.length > 0 ? `${first} …` : first}</span>
    </div>
  );
}

function Detail({
  line: { time, thread, logger, code, text },
  onClose,
}: {
  readonly line: Line;
  readonly onClose: () => void;
}): ReactNode {
  return (
    <section className={styles.detail} aria-label="Chosen line" tabIndex={0}>
      <div className={layout.row}>
        {isKnownCode(code) && <CodeLink code={code} />}
        <span className={`${layout.small} ${layout.grow}`}>
          {[time, thread, logger].filter(Boolean).join(' · ')}
        </span>
        <Button variant="quiet" aria-label="Close" onClick={onClose}>
          <X size={15} />
        </Button>
      </div>
      <pre className={layout.text}>{text}</pre>
      {isKnownCode(code) && <CodeExplanation code={code} />}
    </section>
  );
}
