import { Pencil } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import type { AttributeInfo, MBeanReading } from '../../server-core/api/mbeans';
import { explain } from '../../server-core/api/message';
import { Button } from '../components/Button';
import { Chart } from '../components/Chart';
import { FilterField } from '../components/FilterField';
import { Section } from '../components/layout';
import layout from '../components/layout.module.css';
import { useQuery } from '../data/use-query';
import { AttributeEditor } from './AttributeEditor';
import styles from './MBeans.module.css';
import { ValueRows, ValueTable, type Charting } from './ValueRows';
import { formatValue } from './units';
import { byName, valueAt, valueFilter, type ValuePath } from './value-tree';

const READ_MS = 1000;
const KEPT_READINGS = 120;

interface Series {
  readonly path: ValuePath;
  readonly values: readonly (number | undefined)[];
}

interface AttributesProps {
  readonly objectName: string;
  readonly attributes: readonly AttributeInfo[];
}

export function Attributes({ objectName, attributes }: AttributesProps): ReactNode {
  const { value: reading, problem, reload } = useQuery('readMBean', { objectName }, { everyMs: READ_MS });
  const [edited, setEdited] = useState<string>();
  const [filter, setFilter] = useState('');
  const [charts, charting] = useCharts(reading);
  const [values, errors] = [reading?.attributes, reading?.errors].map(
    (each) => new Map(Object.entries(each ?? {})),
  );
  const matches = valueFilter(filter);
  const shown = attributes
    .filter(({ name }) => matches([name], values?.get(name) ?? ''))
    .sort((one, other) => byName(one.name, other.name));

  const rowsOf = (attribute: AttributeInfo): ReactNode => {
    const { name, description, isWritable } = attribute;
    const [value, error, isEdited] = [
      values?.get(name),
      errors?.get(name) as string | undefined,
      edited === name,
    ];
    const close = (): void => {
      setEdited(undefined);
      reload();
    };
    const remark = error ? (
      <span className={`${layout.small} ${layout.bad}`}>{error}</span>
    ) : reading ? undefined : (
      ''
    );
    return (
      <ValueRows
        key={name}
        {...{ value, filter, charting, description }}
        path={[name]}
        inPlaceOfValue={
          isEdited ? <AttributeEditor {...{ objectName, attribute, value }} onClose={close} /> : remark
        }
        buttons={
          isWritable && (
            <Button
              variant="quiet"
              aria-label={`Edit ${name}`}
              aria-pressed={isEdited}
              onClick={() => setEdited(isEdited ? undefined : name)}
            >
              <Pencil size={15} />
            </Button>
          )
        }
      />
    );
  };
  return (
    <Section
      title="Attributes"
      beside={
        <FilterField label="Filter the attributes" placeholder="Filter" value={filter} onChange={setFilter} />
      }
    >
      {problem && <p className={layout.bad}>{explain(problem).message}</p>}
      {shown.length === 0 && <p className={layout.muted}>No attribute matches.</p>}
      <ValueTable>{shown.map(rowsOf)}</ValueTable>
      {charts.length > 0 && (
        <div className={styles.charts} role="region" aria-label="Charts" tabIndex={0}>
          {charts.map(({ path, values: numbers }) => (
            <Chart
              key={path.join('\n')}
              title={path.join('.')}
              values={numbers}
              format={(each) => formatValue(path, each)}
            />
          ))}
        </div>
      )}
    </Section>
  );
}

/** A chart starts when it is asked for, and gets a point from each reading. */
function useCharts(reading: MBeanReading | undefined): [readonly Series[], Charting] {
  const [{ charts, last }, setState] = useState<{ charts: readonly Series[]; last?: MBeanReading }>({
    charts: [],
  });
  const extended = ({ path, values }: Series): Series => {
    const value = valueAt(reading?.attributes, path);
    return { path, values: [...values, typeof value === 'number' ? value : undefined].slice(-KEPT_READINGS) };
  };
  if (reading !== last) setState({ charts: charts.map(extended), last: reading });
  const others = (path: ValuePath): Series[] =>
    charts.filter((each) => each.path.join('\n') !== path.join('\n'));
  const isCharted = (path: ValuePath): boolean => others(path).length < charts.length;
  const toggle = (path: ValuePath): void =>
    setState({ last, charts: isCharted(path) ? others(path) : [...charts, extended({ path, values: [] })] });
  return [charts, { isCharted, toggle }];
}
