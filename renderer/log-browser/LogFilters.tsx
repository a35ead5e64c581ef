import { useMemo, type ReactNode } from 'react';
import { isKnownCode, subsystemOf } from '../../server-core/api/log-codes/catalogue';
import { Choice } from '../components/Choice';
import { FilterField } from '../components/FilterField';
import layout from '../components/layout.module.css';
import type { Block } from '../data/logs/block';
import type { LogFilter } from '../data/logs/filter';
import styles from './LogBrowser.module.css';

const severities = [
  ['debug', 'Severity'],
  ['info', 'Info and worse'],
  ['warning', 'Warnings and errors'],
  ['error', 'Errors'],
] as const;

interface LogFiltersProps {
  readonly blocks: readonly Block[];
  readonly applications: readonly string[];
  readonly filter: LogFilter;
  readonly onChange: (filter: LogFilter) => void;
}

/** The filters list only the codes and subsystems that occur in the lines. */
export function LogFilters({ blocks, applications, filter, onChange }: LogFiltersProps): ReactNode {
  const codes = useMemo(() => [...new Set(blocks.flatMap((block) => block.codes))].filter(Boolean), [blocks]);
  const subsystems = new Map(codes.filter(isKnownCode).map((code) => [code.slice(2, 4), subsystemOf(code)]));
  const choice = (
    part: 'subsystem' | 'application' | 'code',
    label: string,
    values: readonly string[],
  ): ReactNode => (
    <Choice
      label={label}
      value={filter[part]}
      options={[...new Set(['', ...values, filter[part]])]
        .sort()
        .map((value) => [value, value ? (part === 'subsystem' && subsystems.get(value)) || value : label])}
      onChange={(value) => onChange({ ...filter, [part]: value })}
    />
  );
  return (
    <div className={`${layout.toolbar} ${styles.filters}`}>
      <FilterField value={filter.text} onChange={(text) => onChange({ ...filter, text })} />
      <Choice
        label="Severity"
        value={filter.severity}
        options={severities}
        onChange={(severity) => onChange({ ...filter, severity })}
      />
      {choice('subsystem', 'Subsystem', [...subsystems.keys()])}
      {choice('application', 'Application', applications)}
      {choice('code', 'Code', codes)}
    </div>
  );
}
