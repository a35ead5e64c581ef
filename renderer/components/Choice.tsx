import { ChevronDown } from 'lucide-react';
import type { ReactNode } from 'react';
import styles from './Choice.module.css';
import { cutToFit } from './Name';
import names from './Name.module.css';

interface ChoiceProps<Value extends string> {
  readonly label: string;
  readonly value: Value;
  readonly options: readonly (readonly [value: Value, text: string])[];
  readonly onChange: (value: Value) => void;
}

/** A native select can only cut the end off its text, so the chosen text is drawn over it. */
export function Choice<Value extends string>({
  label,
  value,
  options,
  onChange,
}: ChoiceProps<Value>): ReactNode {
  const [, chosen = ''] = options.find(([each]) => each === value) ?? [];
  return (
    <span className={styles.choice} data-choice>
      <select aria-label={label} value={value} onChange={({ target }) => onChange(target.value as Value)}>
        {options.map(([each, text]) => (
          <option key={each} value={each}>
            {text}
          </option>
        ))}
      </select>
      <span aria-hidden className={names.name} {...cutToFit({ text: chosen })} />
      <ChevronDown size={14} />
    </span>
  );
}
