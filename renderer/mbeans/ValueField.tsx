import type { ReactNode } from 'react';
import type { ValueType } from '../../server-core/api/mbeans';
import fields from '../components/Field.module.css';
import { simpleTypeName } from './values';

/** Parameters may share a name or have none, so the fields go by their order. */
const FIELD = 'value';

interface ValueFieldProps {
  readonly name: string;
  readonly type: ValueType;
  readonly javaType?: string;
  readonly initial?: string;
  readonly autoFocus?: boolean;
}

/** An uncontrolled field, which its form reads with `fieldText`. */
export function ValueField({ name, type, javaType, initial, autoFocus }: ValueFieldProps): ReactNode {
  const common = {
    className: fields.field,
    name: FIELD,
    'aria-label': name,
    defaultValue: initial,
    autoFocus,
  };
  if (type === 'boolean')
    return (
      <select {...common}>
        {['false', 'true'].map((text) => (
          <option key={text} value={text}>
            {initial === undefined ? `${name}: ${text}` : text}
          </option>
        ))}
      </select>
    );
  const isNumber = type === 'integer' || type === 'number';
  const shownType = javaType ? simpleTypeName(javaType) : type;
  const hint =
    type === 'string' || isNumber ? shownType : type === 'any' ? 'JSON or text' : `${shownType}, as JSON`;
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

export function fieldText(form: HTMLFormElement, index: number): string {
  const value = new FormData(form).getAll(FIELD)[index];
  return typeof value === 'string' ? value : '';
}
