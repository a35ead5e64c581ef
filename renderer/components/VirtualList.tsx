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
import { RowOffsets } from './row-offsets';
import { useSize } from './use-size';

/** Browsers cut an element off at some millions of pixels, so a longer list scrolls faster instead. */
const MAX_CANVAS_HEIGHT = 8_000_000;
const OVERSCAN_ROWS = 8;
/** Measured heights are kept for this many rows on each side of those in sight. */
const MEASURED_ROWS = 500;

interface VirtualListProps {
  readonly label: string;
  readonly count: number;
  readonly rowHeight: number;
  /** Lets a row be as tall as its content. Such rows are measured as they come into sight. */
  readonly rowsMayGrow?: boolean;
  /** -1 for none. */
  readonly selected: number;
  /** A row to bring into sight in place of the selected one. */
  readonly sought?: number;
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
  const { label, count, rowHeight, rowsMayGrow, selected, sought = selected, following } = props;
  const { onSelect, renderRow, treeItemOf, onKeyDown } = props;
  const id = useId();
  const [scroller, { height }] = useSize<HTMLDivElement>();
  const [scrolled, setScrolled] = useState(0);
  const [offsets, setOffsets] = useState(() => new RowOffsets(rowHeight));
  const isFollowing = following?.isOn;
  const { canvas, end, speed } = scaleOf(offsets.topOf(count), height);
  const top = isFollowing ? end : Math.min(scrolled, end);
  const offset = top * speed;
  const firstInSight = offsets.indexAt(offset);
  const first = Math.max(0, firstInSight - OVERSCAN_ROWS);
  const last = Math.min(count, offsets.indexAt(offset + height) + 1 + OVERSCAN_ROWS);

  useLayoutEffect(() => {
    if (isFollowing) scroller.current?.scrollTo({ top: end });
  }, [scroller, isFollowing, end]);

  // When rows change their height, the first row in sight stays where it is.
  const rows = useRef<HTMLDivElement>(null);
  const correctedTop = useRef<number>(undefined);
  // eslint-disable-next-line react-hooks/exhaustive-deps -- any render may change a row, and equal heights end the chain
  useLayoutEffect(() => {
    if (correctedTop.current !== undefined) scroller.current?.scrollTo({ top: correctedTop.current });
    correctedTop.current = undefined;
    if (!rowsMayGrow && offsets.measured.size === 0) return;
    const heights = [...(rows.current?.children ?? [])].map(
      (row, at) => [first + at, row.clientHeight] as const,
    );
    const measured = offsets.with(new Map(heights), MEASURED_ROWS);
    if (measured === offsets) return;
    setOffsets(measured);
    const shift = measured.topOf(firstInSight) - offsets.topOf(firstInSight);
    if (isFollowing || shift === 0) return;
    correctedTop.current = (offset + shift) / scaleOf(measured.topOf(count), height).speed;
    setScrolled(correctedTop.current);
  });

  // A row is revealed once for each size of it and of the list, so that the user can scroll away.
  const revealed = useRef('');
  useLayoutEffect(() => {
    const [above, bottom] = [offsets.topOf(sought), offsets.topOf(sought + 1)];
    const key = `${sought} ${height} ${bottom - above}`;
    if (height === 0 || revealed.current === key) return;
    revealed.current = key;
    const below = Math.min(above, bottom - height);
    if (sought < 0 || isFollowing || (offset <= above && offset >= below)) return;
    scroller.current?.scrollTo({ top: (offset > above ? above : below) / speed });
  });

  const move = (event: KeyboardEvent): void => {
    onKeyDown?.(event);
    const page = Math.max(1, offsets.indexAt(offset + height) - firstInSight);
    const step = new Map(
      Object.entries({ ArrowUp: -1, ArrowDown: 1, PageUp: -page, PageDown: page, Home: -count, End: count }),
    ).get(event.key);
    if (step === undefined || count === 0) return;
    event.preventDefault();
    const from = selected >= 0 ? selected : firstInSight + (step > 0 ? -1 : page + 1);
    onSelect(Math.max(0, Math.min(count - 1, from + step)), false);
  };

  return (
    <div
      ref={scroller}
      role={treeItemOf ? 'tree' : 'listbox'}
      aria-label={label}
      aria-activedescendant={selected >= first && selected < last ? `${id}-${selected}` : undefined}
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
        <div ref={rows} className={styles.window} style={{ height: Math.min(height, canvas) }}>
          {Array.from({ length: Math.max(0, last - first) }, (_, row) => first + row).map((index) => (
            <div
              key={index}
              id={`${id}-${index}`}
              role={treeItemOf ? 'treeitem' : 'option'}
              aria-selected={index === selected}
              {...(treeItemOf?.(index) ?? { 'aria-posinset': index + 1, 'aria-setsize': count })}
              className={styles.row}
              data-grows={rowsMayGrow}
              style={{
                top: offsets.topOf(index) - offset,
                [rowsMayGrow ? 'minHeight' : 'height']: rowHeight,
              }}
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

/** The height that is scrolled through, the scroll position at its end, and the list's pixels for each of its own. */
function scaleOf(listHeight: number, height: number): { canvas: number; end: number; speed: number } {
  const canvas = Math.min(listHeight, MAX_CANVAS_HEIGHT);
  const end = Math.max(0, canvas - height);
  return { canvas, end, speed: end > 0 ? (listHeight - height) / end : 1 };
}
