import { ChevronDown, ChevronRight } from 'lucide-react';
import type { ReactNode } from 'react';
import { Name } from '../components/Name';
import { counted } from '../components/numbers';
import type { Line } from '../data/logs/block';
import { printedLinesOf } from '../data/logs/printed-lines';
import { ColouredText } from './ColouredText';
import styles from './LogBrowser.module.css';

/** More than a wide window has room for on one line. */
const CUT_CHARACTERS = 600;
/** A longer entry is whole only in the chosen line's pane. */
const WHOLE_CHARACTERS = 40_000;

interface LogRowProps {
  readonly line: Line;
  readonly showsThread: boolean;
  readonly wraps: boolean;
  readonly isMarked: boolean;
  /** Shows the entry's further lines, such as a stack. */
  readonly isOpen: boolean;
  readonly onToggle: () => void;
}

export function LogRow({ line, showsThread, wraps, isMarked, isOpen, onToggle }: LogRowProps): ReactNode {
  const { time, thread, code, logger = '', severity } = line;
  const [first = '', ...more] = printedLinesOf(line);
  const source = code ?? logger.replace(/^System\.(out|err)$/, 'std$1');
  const Chevron = isOpen ? ChevronDown : ChevronRight;
  return (
    <div
      className={styles.line}
      data-severity={severity}
      data-coded={code !== undefined}
      data-plain={time === ''}
      data-wraps={wraps}
      data-marked={isMarked}
    >
      {time && <span className={styles.time}>{time.slice(11)}</span>}
      {time && showsThread && (
        <span className={styles.thread}>
          <Name text={thread} />
        </span>
      )}
      {time && (
        <span className={styles.source}>
          <Name text={source.slice(source.lastIndexOf('.') + 1)} whole={source} />
        </span>
      )}
      <span className={styles.text}>
        <ColouredText text={first.slice(0, wraps ? WHOLE_CHARACTERS : CUT_CHARACTERS)} />
      </span>
      {more.length > 0 && (
        <span
          className={styles.fold}
          title={isOpen ? 'Fold (Left)' : 'Unfold (Right)'}
          onClick={(event) => {
            event.stopPropagation();
            onToggle();
          }}
        >
          <Chevron size={13} /> {counted(more.length, 'line')}
        </span>
      )}
      {isOpen && (
        <span className={styles.more}>
          <ColouredText text={more.join('\n').slice(0, WHOLE_CHARACTERS)} />
        </span>
      )}
    </div>
  );
}
