import { useState, type ReactNode } from 'react';
import type { AttributeInfo } from '../../server-core/api/mbeans';
import { explain, type Message } from '../../server-core/api/message';
import { backend } from '../backend';
import { Button } from '../components/Button';
import layout from '../components/layout.module.css';
import styles from './MBeans.module.css';
import { fieldText, ValueField } from './ValueField';
import { valueOfText } from './values';

interface AttributeEditorProps {
  readonly objectName: string;
  readonly attribute: AttributeInfo;
  readonly value: unknown;
  readonly onClose: () => void;
}

/** Stays open, with the reason, if the bean refuses the value. */
export function AttributeEditor({
  objectName,
  attribute: { name, type },
  value,
  onClose,
}: AttributeEditorProps): ReactNode {
  const [problem, setProblem] = useState<Message>();
  const write = async (text: string): Promise<void> => {
    const outcome = await backend.call('writeMBean', {
      objectName,
      attribute: name,
      value: valueOfText(text, type),
    });
    if (outcome.ok) onClose();
    else setProblem(outcome.problem);
  };
  return (
    <form
      onKeyDown={({ key }) => key === 'Escape' && onClose()}
      onSubmit={(event) => {
        event.preventDefault();
        void write(fieldText(event.currentTarget, 0));
      }}
    >
      <div className={styles.form}>
        <ValueField
          name={name}
          type={type}
          initial={typeof value === 'string' ? value : JSON.stringify(value)}
          autoFocus
        />
        <Button type="submit">Set</Button>
      </div>
      {problem && (
        <p role="alert" className={layout.bad}>
          {problem.reason ?? explain(problem).message}
        </p>
      )}
    </form>
  );
}
