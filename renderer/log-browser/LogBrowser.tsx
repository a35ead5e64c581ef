import type { ReactNode } from 'react';
import type { LogFilter } from '../data/logs/filter';
import { LogFilters } from './LogFilters';
import { LogLines, type LogLinesProps } from './LogLines';

interface LogBrowserProps extends LogLinesProps {
  readonly applications: readonly string[];
  readonly onFilter: (filter: LogFilter) => void;
}

/** A log's lines below their filters. */
export function LogBrowser({ applications, onFilter, ...lines }: LogBrowserProps): ReactNode {
  return (
    <>
      <LogFilters
        blocks={lines.blocks}
        applications={applications}
        filter={lines.filter}
        onChange={onFilter}
      />
      <LogLines {...lines} />
    </>
  );
}
