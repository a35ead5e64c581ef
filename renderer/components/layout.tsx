/** The few shapes that every view is made of. */
import { Fragment, type ReactNode } from 'react';
import { Name, WrappingName } from './Name';
import styles from './layout.module.css';

interface Parent {
  readonly children?: ReactNode;
}

interface SplitProps extends Parent {
  readonly list: ReactNode;
  readonly isListNarrow?: boolean;
}

export function Split({ list, isListNarrow, children }: SplitProps): ReactNode {
  return (
    <div className={styles.split} data-narrow={isListNarrow}>
      <div className={styles.side}>{list}</div>
      <div className={styles.side}>{children}</div>
    </div>
  );
}

/** A page scrolls, so it takes the focus to let the keyboard scroll it. */
export function Page({ label, children }: Parent & { readonly label: string }): ReactNode {
  return (
    <section className={styles.page} aria-label={label} tabIndex={0}>
      {children}
    </section>
  );
}

interface SectionProps extends Parent {
  readonly title: string;
  /** Controls on the line of the title. */
  readonly beside?: ReactNode;
}

export function Section({ title, beside, children }: SectionProps): ReactNode {
  return (
    <div role="group" className={styles.section} aria-label={title}>
      <div className={styles.row}>
        <h3 className={styles.grow}>{title}</h3>
        {beside}
      </div>
      {children}
    </div>
  );
}

export function Empty({ title, children }: Parent & { readonly title: string }): ReactNode {
  return (
    <div className={styles.empty}>
      <strong>{title}</strong>
      {children}
    </div>
  );
}

/** A list of names and values. A fact that has no value is left out. */
export function Facts({
  facts,
}: {
  readonly facts: readonly (readonly [name: string, value: ReactNode])[];
}): ReactNode {
  return (
    <dl className={styles.facts}>
      {facts.map(
        ([name, value], index) =>
          value !== undefined &&
          value !== false && (
            <Fragment key={index}>
              <dt>{name}</dt>
              <dd>{value}</dd>
            </Fragment>
          ),
      )}
    </dl>
  );
}

interface TableProps {
  /** With a title, and no rows, nothing is shown. */
  readonly title?: string;
  readonly columns: readonly string[];
  readonly rows: readonly (readonly ReactNode[])[];
}

export function Table({ title, columns, rows }: TableProps): ReactNode {
  const table = (
    <table className={styles.table}>
      <thead>
        <tr>
          {columns.map((column, index) => (column ? <th key={index}>{column}</th> : <td key={index} />))}
        </tr>
      </thead>
      <tbody>
        {rows.map((cells, row) => (
          <tr key={row}>
            {cells.map((cell, index) => (
              <td key={index}>{typeof cell === 'string' ? <WrappingName text={cell} /> : cell}</td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
  return title === undefined ? table : rows.length > 0 && <Section title={title}>{table}</Section>;
}

interface ItemProps extends Parent {
  readonly icon?: ReactNode;
  readonly title: string;
  readonly note: string;
}

export function Item({ icon, title, note, children }: ItemProps): ReactNode {
  return (
    <div className={styles.item}>
      {icon}
      <div className={styles.grow}>
        <div className={styles.strong}>
          <Name text={title} />
        </div>
        <div className={`${styles.small} ${styles.note}`}>
          <Name text={note} />
          {children}
        </div>
      </div>
    </div>
  );
}

export function LinkButton({
  onClick,
  title,
  children,
}: Parent & { readonly onClick: () => void; readonly title?: string }): ReactNode {
  return (
    <button type="button" className={styles.link} title={title} onClick={onClick}>
      {children}
    </button>
  );
}
