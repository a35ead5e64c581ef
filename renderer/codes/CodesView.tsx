import { CircleAlert, Info, TriangleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import { formatTimestamp, type LogEntry } from '../../server-core/api/log';
import {
  catalogue,
  definitionOf,
  isKnownCode,
  severityOf,
  subsystemOf,
  type KnownLogCode,
} from '../../server-core/api/log-codes/catalogue';
import { CodeExplanation } from '../components/CodeExplanation';
import { FilterField } from '../components/FilterField';
import { ViewHeader } from '../components/ViewHeader';
import { VirtualList } from '../components/VirtualList';
import { Empty, Item, Page, Section, Split } from '../components/layout';
import layout from '../components/layout.module.css';
import { wordFilter } from '../components/word-filter';
import { useLogEntries } from '../data/log-entries';
import { goTo, useNavigation } from '../data/navigation';
import { useCodesStore } from './store';

const ROW_HEIGHT = 48;
const OCCURRENCES = 20;
const codes = (Object.keys(catalogue) as KnownLogCode[]).sort();
const icons = {
  error: <CircleAlert size={16} color="var(--danger)" />,
  warning: <TriangleAlert size={16} color="var(--warning)" />,
  info: <Info size={16} />,
};

export function CodesView(): ReactNode {
  const { entries } = useLogEntries();
  const { filter } = useCodesStore();
  const chosen = useNavigation(({ code }) => code);
  const matches = wordFilter(filter);
  const shown = codes.filter((code) => {
    const { message, cause, remedy } = definitionOf(code);
    return matches(code, subsystemOf(code), severityOf(code), message, cause, remedy);
  });
  const occurrencesOf = (code: string): LogEntry[] => entries.filter((entry) => entry.code === code);
  const renderRow = (code: KnownLogCode): ReactNode => {
    return (
      <Item icon={icons[severityOf(code)]} title={code} note={definitionOf(code).message}>
        <span className={layout.small}>{occurrencesOf(code).length || ''}</span>
      </Item>
    );
  };
  const list = (
    <VirtualList
      label="Codes"
      count={shown.length}
      rowHeight={ROW_HEIGHT}
      selected={shown.findIndex((code) => code === chosen)}
      onSelect={(index) => goTo('codes', { code: shown[index] })}
      renderRow={(index) => shown[index] && renderRow(shown[index])}
    />
  );
  return (
    <>
      <ViewHeader title="Log codes">
        <FilterField value={filter} onChange={(text) => useCodesStore.setState({ filter: text })} />
      </ViewHeader>
      <Split list={shown.length > 0 ? list : <Empty title="No code matches." />}>
        {isKnownCode(chosen) ? (
          <Detail code={chosen} occurrences={occurrencesOf(chosen)} />
        ) : (
          <Empty title="Choose a code">Each has its cause and its remedy.</Empty>
        )}
      </Split>
    </>
  );
}

function Detail({
  code,
  occurrences,
}: {
  readonly code: KnownLogCode;
  readonly occurrences: readonly LogEntry[];
}): ReactNode {
  return (
    <Page label={code}>
      <div>
        <h2>{code}</h2>
        <p className={layout.small}>
          {subsystemOf(code)} · {severityOf(code)}
        </p>
      </div>
      <pre className={layout.text}>{definitionOf(code).message}</pre>
      <CodeExplanation code={code} />
      <Section title="Recent occurrences">
        {occurrences.length === 0 && (
          <p className={layout.muted}>There is none among the server's latest lines.</p>
        )}
        {occurrences
          .slice(-OCCURRENCES)
          .reverse()
          .map(({ id, time, text }) => (
            <div key={id}>
              <p className={layout.small}>{formatTimestamp(time)}</p>
              {text}
            </div>
          ))}
      </Section>
    </Page>
  );
}
