import { ChartLine, Pencil } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { AttributeInfo, MBeanReading } from '../../server-core/api/mbeans';
import { explain } from '../../server-core/api/message';
import { backend } from '../backend';
import { Button } from '../components/Button';
import { Chart } from '../components/Chart';
import { Section, Table } from '../components/layout';
import layout from '../components/layout.module.css';
import { formatNumber } from '../components/numbers';
import { withFailureNotice } from '../data/server-store';
import { useQuery } from '../data/use-query';
import styles from './MBeans.module.css';
import { fieldText, ValueField } from './ValueField';
import { textOf, valueOfText } from './values';

const READ_MS = 1000;
const KEPT_READINGS = 120;
const LONGEST_VALUE = 20_000;

export function Attributes({
  objectName,
  attributes,
}: {
  readonly objectName: string;
  readonly attributes: readonly AttributeInfo[];
}): ReactNode {
  const { value: reading, problem, reload } = useQuery('readMBean', { objectName }, { everyMs: READ_MS });
  const [edited, setEdited] = useState<string>();
  const [charted, setCharted] = useState<readonly string[]>([]);
  const [history, setHistory] = useState<{
    last?: MBeanReading;
    numbers: readonly ReadonlyMap<string, number>[];
  }>({
    numbers: [],
  });
  if (reading && reading !== history.last) {
    const numbers = new Map(
      Object.entries(reading.attributes).flatMap(([name, value]) =>
        typeof value === 'number' ? [[name, value] as const] : [],
      ),
    );
    setHistory({ last: reading, numbers: [...history.numbers, numbers].slice(-KEPT_READINGS) });
  }

  const write = async ({ name, type }: AttributeInfo, text: string): Promise<void> => {
    if (
      !(await withFailureNotice(
        backend.call('writeMBean', { objectName, attribute: name, value: valueOfText(text, type) }),
      ))
    )
      return;
    setEdited(undefined);
    reload();
  };
  const cellsOf = (attribute: AttributeInfo): ReactNode[] => {
    const { name, type, description, isWritable } = attribute;
    const [value, error] = [
      reading?.attributes[name],
      reading && Object.hasOwn(reading.errors, name) ? reading.errors[name] : undefined,
    ];
    const isCharted = charted.includes(name);
    const editor = (
      <form
        className={styles.form}
        onKeyDown={({ key }) => key === 'Escape' && setEdited(undefined)}
        onSubmit={(event) => {
          event.preventDefault();
          void write(attribute, fieldText(event.currentTarget, name));
        }}
      >
        <ValueField
          name={name}
          type={type}
          initial={typeof value === 'string' ? value : JSON.stringify(value)}
          autoFocus
        />
        <Button type="submit">Set</Button>
      </form>
    );
    const shown = error ? (
      <span className={layout.bad}>{error}</span>
    ) : (
      reading && (
        <pre className={styles.value} tabIndex={typeof value === 'object' && value ? 0 : undefined}>
          {textOf(value).slice(0, LONGEST_VALUE)}
        </pre>
      )
    );
    return [
      <span className={layout.cut} title={description}>
        {name}
      </span>,
      edited === name ? editor : shown,
      <div className={styles.buttons}>
        {typeof value === 'number' && (
          <Button
            variant="quiet"
            aria-label={`Chart ${name}`}
            aria-pressed={isCharted}
            onClick={() =>
              setCharted(isCharted ? charted.filter((each) => each !== name) : [...charted, name])
            }
          >
            <ChartLine size={15} />
          </Button>
        )}
        {isWritable && (
          <Button
            variant="quiet"
            aria-label={`Edit ${name}`}
            aria-pressed={edited === name}
            onClick={() => setEdited(edited === name ? undefined : name)}
          >
            <Pencil size={15} />
          </Button>
        )}
      </div>,
    ];
  };
  return (
    <Section title="Attributes">
      {problem && <p className={layout.bad}>{explain(problem).message}</p>}
      <Table columns={['Name', 'Value', '']} rows={attributes.map(cellsOf)} />
      <div className={layout.row}>
        {charted.map((name) => (
          <Chart
            key={name}
            title={name}
            values={history.numbers.map((numbers) => numbers.get(name))}
            format={formatNumber}
          />
        ))}
      </div>
    </Section>
  );
}
