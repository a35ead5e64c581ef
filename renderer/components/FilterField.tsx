import type { ReactNode } from 'react';
import styles from './Field.module.css';

interface FilterFieldProps {
  readonly value: string;
  readonly onChange: (value: string) => void;
}

export function FilterField({ value, onChange }: FilterFieldProps): ReactNode {
  return (
    <input
      type="search"
      className={styles.field}
      aria-label="Filter"
      placeholder="Filter"
      value={value}
      onChange={({ target }) => onChange(target.value)}
    />
  );
}
