/** The few shapes that every view is made of. */
import { Fragment, type ReactNode } from 'react';
import styles from './layout.module.css';

interface Parent {
  readonly children?: ReactNode;
}

export function Split({ list, children }: Parent & { readonly list: ReactNode }): ReactNode {
  return (
    <div className={styles.split}>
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

export function Section({ title, children }: Parent & { readonly title: string }): ReactNode {
  return (
    <div role="group" className={styles.section} aria-label={title}>
      <h3>{title}</h3>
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
              <td key={index}>{cell}</td>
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
        <div className={`${styles.cut} ${styles.strong}`}>{title}</div>
        <div className={`${styles.cut} ${styles.small}`}>{note}</div>
      </div>
      {children}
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
