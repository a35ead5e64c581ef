import type { ReactNode } from 'react';
import type { ValueType } from '../../server-core/api/mbeans';
import fields from '../components/Field.module.css';

interface ValueFieldProps {
  readonly name: string;
  readonly type: ValueType;
  readonly initial?: string;
  readonly autoFocus?: boolean;
}

/** An uncontrolled field, which its form reads by name with `fieldText`. */
export function ValueField({ name, type, initial, autoFocus }: ValueFieldProps): ReactNode {
  const common = { className: fields.field, name, 'aria-label': name, defaultValue: initial, autoFocus };
  if (type === 'boolean')
    return (
      <select {...common}>
        <option>false</option>
        <option>true</option>
      </select>
    );
  const isNumber = type === 'integer' || type === 'number';
  const hint = type === 'string' || isNumber ? type : type === 'any' ? 'JSON or text' : `${type}, as JSON`;
  return (
    <input
      {...common}
      type={isNumber ? 'number' : 'text'}
      step={type === 'number' ? 'any' : undefined}
      required={isNumber}
      placeholder={`${name} (${hint})`}
      spellCheck={false}
    />
  );
}

export function fieldText(form: HTMLFormElement, name: string): string {
  const value = new FormData(form).get(name);
  return typeof value === 'string' ? value : '';
}
