import type { ReactNode } from 'react';
import styles from './Field.module.css';

interface FilterFieldProps {
  readonly value: string;
  /** Also the placeholder, unless there is one. */
  readonly label?: string;
  readonly placeholder?: string;
  readonly onChange: (value: string) => void;
  readonly onEnter?: () => void;
}

export function FilterField({
  value,
  label = 'Filter',
  placeholder = label,
  onChange,
  onEnter,
}: FilterFieldProps): ReactNode {
  return (
    <input
      type="search"
      className={styles.field}
      aria-label={label}
      placeholder={placeholder}
      value={value}
      onKeyDown={({ key }) => key === 'Enter' && onEnter?.()}
      onChange={({ target }) => onChange(target.value)}
    />
  );
}
