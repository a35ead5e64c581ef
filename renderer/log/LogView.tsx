import { useMemo, type ReactNode } from 'react';
import fields from '../components/Field.module.css';
import { FilterField } from '../components/FilterField';
import { ViewHeader } from '../components/ViewHeader';
import { filterEntries, type LogFilter } from './filter';
import { LogLines } from './LogLines';
import styles from './LogView.module.css';
import { changeFilter, useLogStore } from './store';

const choices: Record<LogFilter['show'], string> = {
  everything: 'Everything',
  server: 'Server',
  output: 'Application output',
  problems: 'Warnings and errors',
};

export function LogView(): ReactNode {
  const { entries, filter } = useLogStore();
  const shown = useMemo(() => filterEntries(entries, filter), [entries, filter]);
  return (
    <>
      <ViewHeader title="Log">
        <FilterField value={filter.text} onChange={(text) => changeFilter({ text })} />
        <select
          className={fields.field}
          aria-label="Show"
          value={filter.show}
          onChange={({ target }) => changeFilter({ show: target.value as LogFilter['show'] })}
        >
          {Object.entries(choices).map(([value, label]) => (
            <option key={value} value={value}>
              {label}
            </option>
          ))}
        </select>
      </ViewHeader>
      {shown.length > 0 ? <LogLines entries={shown} /> : <p className={styles.empty}>No lines match.</p>}
    </>
  );
}
