import { useVirtualizer } from '@tanstack/react-virtual';
import { ArrowDown } from 'lucide-react';
import { useLayoutEffect, useRef, useState, type ReactNode, type UIEvent } from 'react';
import { formatTimestamp, type LogEntry } from '../../server-core/api/log';
import { definitionOf } from '../../server-core/api/log-codes/catalogue';
import { Button } from '../components/Button';
import styles from './LogView.module.css';

const LINE_HEIGHT = 23;

/** Follows new lines until the reader scrolls up. */
export function LogLines({ entries }: { readonly entries: readonly LogEntry[] }): ReactNode {
  const scroller = useRef<HTMLDivElement>(null);
  const lastTop = useRef(0);
  const [isFollowing, setFollowing] = useState(true);
  // eslint-disable-next-line react-hooks/incompatible-library -- concerns only React Compiler, which is not used
  const rows = useVirtualizer({
    count: entries.length,
    getScrollElement: () => scroller.current,
    getItemKey: (index) => entries[index]?.id ?? index,
    estimateSize: () => LINE_HEIGHT,
    overscan: 20,
  });
  const height = rows.getTotalSize();

  useLayoutEffect(() => {
    if (isFollowing) scroller.current?.scrollTo({ top: scroller.current.scrollHeight });
  }, [isFollowing, height, entries]);

  const noteScroll = ({
    currentTarget: { scrollTop, scrollHeight, clientHeight },
  }: UIEvent<HTMLElement>): void => {
    // New lines move the end away too, so only going up counts as leaving it.
    if (scrollHeight - scrollTop - clientHeight < LINE_HEIGHT) setFollowing(true);
    else if (scrollTop < lastTop.current) setFollowing(false);
    lastTop.current = scrollTop;
  };

  return (
    <div className={styles.frame}>
      <div
        ref={scroller}
        role="log"
        aria-label="Log lines"
        tabIndex={0}
        className={styles.scroller}
        onScroll={noteScroll}
      >
        <div className={styles.canvas} style={{ height }}>
          {rows.getVirtualItems().map(({ key, index, start }) => {
            const entry = entries[index];
            return (
              <div
                key={key}
                ref={rows.measureElement}
                data-index={index}
                className={styles.slot}
                style={{ top: start }}
              >
                {entry && <LogLine entry={entry} />}
              </div>
            );
          })}
        </div>
      </div>
      {!isFollowing && (
        <div className={styles.follow}>
          <Button onClick={() => setFollowing(true)}>
            <ArrowDown size={15} /> Follow new lines
          </Button>
        </div>
      )}
    </div>
  );
}

function LogLine({
  entry: { time, thread, severity, code, logger, text, detail },
}: {
  readonly entry: LogEntry;
}): ReactNode {
  const timestamp = formatTimestamp(time);
  return (
    <div className={styles.line} data-severity={severity} data-coded={code !== undefined}>
      <span title={timestamp}>{timestamp.split(' ')[1]}</span>
      <span title={thread}>{thread}</span>
      <span className={styles.code} title={code ? definitionOf(code).cause : logger?.name}>
        {code ?? logger?.level ?? (severity === 'error' ? 'stderr' : 'stdout')}
      </span>
      <span className={styles.text}>{detail ? `${text}\n${detail}` : text}</span>
    </div>
  );
}
