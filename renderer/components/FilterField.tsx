import type { ReactNode } from 'react';
import styles from './Field.module.css';

interface FilterFieldProps {
  readonly value: string;
  readonly placeholder?: string;
  readonly onChange: (value: string) => void;
}

export function FilterField({ value, placeholder = 'Filter', onChange }: FilterFieldProps): ReactNode {
  return (
    <input
      type="search"
      className={styles.field}
      aria-label="Filter"
      placeholder={placeholder}
      value={value}
      onChange={({ target }) => onChange(target.value)}
    />
  );
}
