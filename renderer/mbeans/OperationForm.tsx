import { useState, type ReactNode } from 'react';
import type { Outcome } from '../../server-core/api/failure';
import { signatureOf, type OperationInfo } from '../../server-core/api/mbeans';
import { SERVER_DOMAIN } from '../../server-core/api/object-name';
import { backend } from '../backend';
import { Button } from '../components/Button';
import { Problem } from '../components/Problem';
import layout from '../components/layout.module.css';
import { confirm } from '../data/confirm';
import styles from './MBeans.module.css';
import { fieldText, ValueField } from './ValueField';
import { ValueRows, ValueTable } from './ValueRows';
import { formatValue } from './units';
import { isNested } from './value-tree';
import { simpleTypeName, textOf, valueOfText } from './values';

/** The server's own operations that need confirming. The effect of a bundle's operation can't be known. */
const CANNOT_BE_UNDONE = /^(shutdown|immediateShutdown|undeploy|uninstall|delete)$/;

export function OperationForm({
  objectName,
  operation,
  isOverloaded,
}: {
  readonly objectName: string;
  readonly operation: OperationInfo;
  readonly isOverloaded: boolean;
}): ReactNode {
  const { name, description, parameters, returns } = operation;
  const [outcome, setOutcome] = useState<Outcome<unknown> | 'running'>();
  const signature = signatureOf(operation);
  const title = isOverloaded ? `${name}(${(signature ?? []).map(simpleTypeName).join(', ')})` : name;
  // A standard MBean's description only repeats the name, or says that it is an operation.
  const remark = description !== name && description !== 'Operation exposed for management' && description;
  const submit = (form: HTMLFormElement): void => {
    const args = parameters.map(({ type }, index) => valueOfText(fieldText(form, index), type));
    const perform = async (): Promise<void> => {
      setOutcome('running');
      setOutcome(await backend.call('invokeMBean', { objectName, operation: name, args, signature }));
    };
    if (objectName.startsWith(`${SERVER_DOMAIN}:`) && CANNOT_BE_UNDONE.test(name))
      confirm({
        title: `Call ${name}?`,
        explanation: `${description}. It cannot be undone.`,
        label: 'Call it',
        perform,
      });
    else void perform();
  };
  return (
    <form
      aria-label={title}
      className={layout.section}
      onSubmit={(event) => {
        event.preventDefault();
        if (outcome !== 'running') submit(event.currentTarget);
      }}
    >
      <div className={styles.form}>
        <Button type="submit">{title}</Button>
        {parameters.map((each, index) => (
          <ValueField key={index} {...each} />
        ))}
        {parameters.length === 0 && <span className={layout.small}>{remark}</span>}
      </div>
      {parameters.length > 0 && remark && <span className={layout.small}>{remark}</span>}
      {typeof outcome === 'object' && !outcome.ok ? (
        <Problem problem={outcome.problem} />
      ) : (
        outcome && (
          <div aria-live="polite">
            <Result
              name={name}
              value={outcome === 'running' ? 'Running…' : returns === 'void' ? 'Done.' : outcome.value}
            />
          </div>
        )
      )}
    </form>
  );
}

function Result({ name, value }: { readonly name: string; readonly value: unknown }): ReactNode {
  if (!isNested(value))
    return (
      <pre className={layout.text}>
        {typeof value === 'number' ? formatValue([name], value) : textOf(value)}
      </pre>
    );
  return (
    <ValueTable>
      <ValueRows path={[name]} value={value} startsOpen />
    </ValueTable>
  );
}
