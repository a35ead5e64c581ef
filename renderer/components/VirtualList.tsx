import {
  useId,
  useLayoutEffect,
  useRef,
  useState,
  type AriaAttributes,
  type KeyboardEvent,
  type ReactNode,
} from 'react';
import styles from './VirtualList.module.css';
import { useSize } from './use-size';

/** Browsers cut an element off at some millions of pixels, so a longer list scrolls faster instead. */
const MAX_CANVAS_HEIGHT = 8_000_000;
const OVERSCAN_ROWS = 8;

interface VirtualListProps {
  readonly label: string;
  readonly count: number;
  readonly rowHeight: number;
  /** -1 for none. */
  readonly selected: number;
  readonly onSelect: (index: number, isByPointer: boolean) => void;
  readonly renderRow: (index: number) => ReactNode;
  /** Gives each row's ARIA attributes, and makes the list a tree. */
  readonly treeItemOf?: (index: number) => AriaAttributes;
  readonly onKeyDown?: (event: KeyboardEvent) => void;
  /** Keeps the last row in sight, until the user scrolls away from it. */
  readonly following?: { readonly isOn: boolean; readonly onChange: (isOn: boolean) => void };
}

/** A list of any length that renders only the rows in sight, and is one stop for the keyboard. */
export function VirtualList(props: VirtualListProps): ReactNode {
  const { label, count, rowHeight, selected, onSelect, renderRow, treeItemOf, onKeyDown, following } = props;
  const id = useId();
  const [scroller, { height }] = useSize<HTMLDivElement>();
  const [scrolled, setScrolled] = useState(0);
  const canvas = Math.min(count * rowHeight, MAX_CANVAS_HEIGHT);
  const end = Math.max(0, canvas - height);
  const speed = end > 0 ? (count * rowHeight - height) / end : 1;
  const top = following?.isOn ? end : Math.min(scrolled, end);
  const offset = top * speed;

  const isFollowing = following?.isOn;
  useLayoutEffect(() => {
    if (isFollowing) scroller.current?.scrollTo({ top: end });
  }, [scroller, isFollowing, end]);

  // The selected row is revealed once for each selection and height, so that the user can scroll away.
  const revealed = useRef('');
  useLayoutEffect(() => {
    if (height === 0 || revealed.current === `${selected} ${height}`) return;
    revealed.current = `${selected} ${height}`;
    const [above, below] = [selected * rowHeight, (selected + 1) * rowHeight - height];
    if (selected < 0 || isFollowing || (offset <= above && offset >= below)) return;
    scroller.current?.scrollTo({ top: (offset > above ? above : below) / speed });
  });

  const first = Math.max(0, Math.floor(offset / rowHeight) - OVERSCAN_ROWS);
  const last = Math.min(count, Math.ceil((offset + height) / rowHeight) + OVERSCAN_ROWS);
  const isSelectedRendered = selected >= first && selected < last;

  const move = (event: KeyboardEvent): void => {
    onKeyDown?.(event);
    const page = Math.floor(height / rowHeight);
    const step = new Map(
      Object.entries({ ArrowUp: -1, ArrowDown: 1, PageUp: -page, PageDown: page, Home: -count, End: count }),
    ).get(event.key);
    if (step === undefined || count === 0) return;
    event.preventDefault();
    const from = selected >= 0 ? selected : Math.floor(offset / rowHeight) + (step > 0 ? -1 : page + 1);
    onSelect(Math.max(0, Math.min(count - 1, from + step)), false);
  };

  return (
    <div
      ref={scroller}
      role={treeItemOf ? 'tree' : 'listbox'}
      aria-label={label}
      aria-activedescendant={isSelectedRendered ? `${id}-${selected}` : undefined}
      tabIndex={0}
      className={styles.scroller}
      onKeyDown={move}
      onScroll={({ currentTarget: { scrollTop, scrollHeight, clientHeight } }) => {
        // New rows move the end away too, so only going up counts as leaving it.
        const isAtEnd = scrollHeight - scrollTop - clientHeight < 2;
        if (!isAtEnd && scrollTop < scrolled) following?.onChange(false);
        if (isAtEnd && scrollTop > scrolled && selected < 0) following?.onChange(true);
        setScrolled(scrollTop);
      }}
    >
      <div style={{ height: canvas }}>
        <div className={styles.window} style={{ height: Math.min(height, canvas) }}>
          {Array.from({ length: Math.max(0, last - first) }, (_, row) => first + row).map((index) => (
            <div
              key={index}
              id={`${id}-${index}`}
              role={treeItemOf ? 'treeitem' : 'option'}
              aria-selected={index === selected}
              {...(treeItemOf?.(index) ?? { 'aria-posinset': index + 1, 'aria-setsize': count })}
              className={styles.row}
              style={{ top: index * rowHeight - offset, height: rowHeight }}
              onClick={() => onSelect(index, true)}
            >
              {renderRow(index)}
            </div>
          ))}
        </div>
      </div>
    </div>
  );
}
