import { ChartLine, ChevronDown, ChevronRight } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { Button } from '../components/Button';
import { Name } from '../components/Name';
import { LinkButton } from '../components/layout';
import layout from '../components/layout.module.css';
import { counted } from '../components/numbers';
import styles from './MBeans.module.css';
import { formatValue } from './units';
import {
  columnsOf,
  isList,
  isNested,
  membersOf,
  valueFilter,
  type Member,
  type ValuePath,
} from './value-tree';

const INDENT = 16;
const PAGE_ROWS = 100;
const LONGEST_VALUE = 20_000;
/** A longer text may have to scroll, and so needs the focus. */
const SHORT_VALUE = 120;
const PREVIEWED_MEMBERS = 4;

export interface Charting {
  readonly isCharted: (path: ValuePath) => boolean;
  readonly toggle: (path: ValuePath) => void;
}

interface ValueRowsProps {
  readonly path: ValuePath;
  readonly value: unknown;
  readonly filter?: string;
  /** Absent for a value that is not read again. */
  readonly charting?: Charting;
  readonly startsOpen?: boolean;
  /** The description, `inPlaceOfValue` and the buttons are for an attribute's own row. */
  readonly description?: string;
  readonly inPlaceOfValue?: ReactNode;
  readonly buttons?: ReactNode;
}

export function ValueTable({ children }: { readonly children: ReactNode }): ReactNode {
  return (
    <table className={styles.values}>
      <colgroup>
        <col />
        <col />
        <col />
      </colgroup>
      <tbody>{children}</tbody>
    </table>
  );
}

/** A value's row in a `ValueTable` and, if that is opened, the rows of what the value holds. */
export function ValueRows(props: ValueRowsProps): ReactNode {
  const {
    path,
    value,
    filter = '',
    charting,
    startsOpen = false,
    description,
    inPlaceOfValue,
    buttons,
  } = props;
  const [toggled, setToggled] = useState<{ filter: string; isOpen: boolean }>();
  const [limit, setLimit] = useState(PAGE_ROWS);
  const matches = valueFilter(filter);
  const all = membersOf(value);
  const members = filter ? all.filter(([name, member]) => matches([...path, name], member)) : all;
  // A filter opens the rows that hide its matches.
  const isOpen = toggled?.filter === filter ? toggled.isOpen : startsOpen || !matches(path, '');
  const columns = columnsOf(value);
  const shown = isOpen ? members.slice(0, limit) : [];
  const Chevron = isOpen ? ChevronDown : ChevronRight;
  const name = <Name text={path.at(-1) ?? ''} />;
  const isChartable = typeof value === 'number' && charting !== undefined;
  const hasButtons = isChartable || Boolean(buttons);
  return (
    <>
      <tr>
        <th scope="row" style={{ paddingLeft: (path.length - 1) * INDENT }} title={description}>
          {all.length > 0 ? (
            <button
              type="button"
              aria-expanded={isOpen}
              onClick={() => setToggled({ filter, isOpen: !isOpen })}
            >
              <Chevron size={14} /> {name}
            </button>
          ) : (
            name
          )}
        </th>
        <td colSpan={hasButtons ? 1 : 2}>
          {inPlaceOfValue ?? <Value path={path} value={value} isOpen={isOpen} />}
        </td>
        {hasButtons && (
          <td>
            <div className={styles.buttons}>
              {isChartable && (
                <Button
                  variant="quiet"
                  aria-label={`Chart ${path.join('.')}`}
                  aria-pressed={charting.isCharted(path)}
                  onClick={() => charting.toggle(path)}
                >
                  <ChartLine size={15} />
                </Button>
              )}
              {buttons}
            </div>
          </td>
        )}
      </tr>
      {columns && shown.length > 0 ? (
        <tr>
          <td colSpan={3} style={{ paddingLeft: path.length * INDENT }}>
            <Rows {...{ path, columns, charting }} rows={shown} />
          </td>
        </tr>
      ) : (
        shown.map(([step, member]) => (
          <ValueRows key={step} path={[...path, step]} value={member} filter={filter} charting={charting} />
        ))
      )}
      {isOpen && members.length > limit && (
        <tr>
          <td colSpan={3} style={{ paddingLeft: (path.length + 1) * INDENT }}>
            <LinkButton onClick={() => setLimit(limit * 5)}>Show more of the {members.length}</LinkButton>
          </td>
        </tr>
      )}
    </>
  );
}

function Value({
  path,
  value,
  isOpen,
}: {
  readonly path: ValuePath;
  readonly value: unknown;
  readonly isOpen: boolean;
}): ReactNode {
  if (isNested(value))
    return (
      <div className={`${layout.cut} ${layout.small}`}>{isOpen ? sizeOf(value) : previewOf(path, value)}</div>
    );
  const text = plainText(path, value);
  return (
    <pre
      className={styles.value}
      title={typeof value === 'number' && text !== String(value) ? String(value) : undefined}
      data-long={text.length > SHORT_VALUE}
      tabIndex={text.length > SHORT_VALUE || text.includes('\n') ? 0 : undefined}
    >
      {text.slice(0, LONGEST_VALUE)}
    </pre>
  );
}

interface RowsProps {
  readonly path: ValuePath;
  readonly columns: readonly string[];
  readonly rows: readonly Member[];
  readonly charting?: Charting;
}

/** A list of like composites. A press on a number charts it. */
function Rows({ path, columns, rows, charting }: RowsProps): ReactNode {
  const cellOf = (cellPath: ValuePath, value: unknown): ReactNode =>
    typeof value === 'number' && charting ? (
      <button
        type="button"
        title="Chart this number"
        aria-label={`Chart ${cellPath.join('.')}, ${plainText(cellPath, value)}`}
        aria-pressed={charting.isCharted(cellPath)}
        onClick={() => charting.toggle(cellPath)}
      >
        {plainText(cellPath, value)}
      </button>
    ) : (
      value !== undefined && <Name text={plainText(cellPath, value).slice(0, LONGEST_VALUE)} />
    );
  return (
    <div className={styles.rows} role="region" aria-label={`Rows of ${path.join('.')}`} tabIndex={0}>
      <table>
        <thead>
          <tr>
            {columns.map((column) => (
              <th key={column}>{column}</th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map(([index, row]) => {
            const cells = new Map(membersOf(row));
            return (
              <tr key={index}>
                {columns.map((column) => (
                  <td key={column}>{cellOf([...path, index, column], cells.get(column))}</td>
                ))}
              </tr>
            );
          })}
        </tbody>
      </table>
    </div>
  );
}

function plainText(path: ValuePath, value: unknown): string {
  if (typeof value === 'number') return formatValue(path, value);
  return typeof value === 'string' ? value : JSON.stringify(value ?? null);
}

function sizeOf(value: object): string {
  const { length } = membersOf(value);
  return length === 0
    ? 'Empty'
    : counted(length, columnsOf(value) ? 'row' : isList(value) ? 'item' : 'value');
}

/** A few plain values are shown in the closed row, and of more only their number. */
function previewOf(path: ValuePath, value: object): string {
  const members = membersOf(value);
  if (
    members.length === 0 ||
    members.length > PREVIEWED_MEMBERS ||
    members.some(([, each]) => isNested(each))
  )
    return sizeOf(value);
  return members
    .map(([name, each]) => `${isList(value) ? '' : `${name} `}${plainText([...path, name], each)}`)
    .join(', ');
}
