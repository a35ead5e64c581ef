import type { ReactNode } from 'react';
import styles from './Field.module.css';

interface FilterFieldProps {
  readonly value: string;
  readonly label?: string;
  /** The default is the label. */
  readonly placeholder?: string;
  readonly onChange: (value: string) => void;
}

export function FilterField({
  value,
  label = 'Filter',
  placeholder = label,
  onChange,
}: FilterFieldProps): ReactNode {
  return (
    <input
      type="search"
      className={styles.field}
      aria-label={label}
      placeholder={placeholder}
      value={value}
      onChange={({ target }) => onChange(target.value)}
    />
  );
}
