import { useState, type ReactNode } from 'react';
import type { Outcome } from '../../server-core/api/failure';
import type { OperationInfo } from '../../server-core/api/mbeans';
import { SERVER_DOMAIN } from '../../server-core/api/object-name';
import { backend } from '../backend';
import { Button } from '../components/Button';
import { Problem } from '../components/Problem';
import layout from '../components/layout.module.css';
import { confirm } from '../data/confirm';
import styles from './MBeans.module.css';
import { fieldText, ValueField } from './ValueField';
import { textOf, valueOfText } from './values';

/** The server's own operations that need confirming. The effect of a bundle's operation can't be known. */
const CANNOT_BE_UNDONE = /^(shutdown|immediateShutdown|undeploy|uninstall|delete)$/;

export function OperationForm({
  objectName,
  operation,
}: {
  readonly objectName: string;
  readonly operation: OperationInfo;
}): ReactNode {
  const { name, description, parameters, returns } = operation;
  const [outcome, setOutcome] = useState<Outcome<unknown> | 'running'>();
  const submit = (form: HTMLFormElement): void => {
    const args = parameters.map((each) => valueOfText(fieldText(form, each.name), each.type));
    const perform = async (): Promise<void> => {
      setOutcome('running');
      setOutcome(await backend.call('invokeMBean', { objectName, operation: name, args }));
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
      aria-label={name}
      className={layout.section}
      onSubmit={(event) => {
        event.preventDefault();
        if (outcome !== 'running') submit(event.currentTarget);
      }}
    >
      <div className={styles.form}>
        <Button type="submit">{name}</Button>
        {parameters.map((each) => (
          <ValueField key={each.name} {...each} />
        ))}
        {parameters.length === 0 && <span className={layout.small}>{description}</span>}
      </div>
      {parameters.length > 0 && description && <span className={layout.small}>{description}</span>}
      {typeof outcome === 'object' && !outcome.ok ? (
        <Problem problem={outcome.problem} />
      ) : (
        outcome && (
          <pre className={layout.text} aria-live="polite">
            {outcome === 'running' ? 'Running…' : returns === 'void' ? 'Done.' : textOf(outcome.value)}
          </pre>
        )
      )}
    </form>
  );
}
