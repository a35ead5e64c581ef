import { Plus, X } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import {
  LEAST_MEMORY_MB,
  MOST_MEMORY_MB,
  type RunSettings,
  type SettingsChange,
} from '../../server-core/api/run-settings';
import { Button } from '../components/Button';
import { Dialog } from '../components/Dialog';
import fields from '../components/Field.module.css';
import styles from './dialogs.module.css';

type Variable = readonly [name: string, value: string];

interface SettingsDialogProps {
  readonly name: string;
  readonly settings: RunSettings;
  readonly action: string;
  readonly onSave: (change: SettingsChange) => void;
  readonly onClose: () => void;
}

export function SettingsDialog({ name, settings, action, onSave, onClose }: SettingsDialogProps): ReactNode {
  const [memory, setMemory] = useState(String(settings.memoryLimitMb ?? ''));
  const [variables, setVariables] = useState<readonly Variable[]>(Object.entries(settings.env));
  const save = (): void => {
    const removals = Object.keys(settings.env).map((each) => [each, null] as const);
    const env = Object.fromEntries<string | null>([
      ...removals,
      ...variables.filter(([each]) => each !== ''),
    ]);
    onSave({ memoryLimitMb: memory === '' ? null : Number(memory), env });
  };
  return (
    <Dialog
      title={`Settings of ${name}`}
      explanation="They are kept for its later revisions. If it does not start with them, nothing changes."
      action={{ label: action, perform: save }}
      onClose={onClose}
    >
      <label className={styles.memory}>
        Memory limit
        <input
          className={fields.field}
          type="number"
          min={LEAST_MEMORY_MB}
          max={MOST_MEMORY_MB}
          placeholder="None"
          value={memory}
          onChange={({ target }) => setMemory(target.value)}
        />
        MB
      </label>
      <fieldset className={styles.variables}>
        <legend>Environment variables</legend>
        {variables.map((variable, index) => (
          <VariableRow
            key={index}
            variable={variable}
            onChange={(changed) =>
              setVariables(changed ? variables.with(index, changed) : variables.toSpliced(index, 1))
            }
          />
        ))}
        <Button onClick={() => setVariables([...variables, ['', '']])}>
          <Plus size={15} /> Add a variable
        </Button>
      </fieldset>
    </Dialog>
  );
}

interface VariableRowProps {
  readonly variable: Variable;
  /** Called without a variable to remove the row. */
  readonly onChange: (variable?: Variable) => void;
}

function VariableRow({ variable: [name, value], onChange }: VariableRowProps): ReactNode {
  return (
    <div className={styles.variable}>
      <input
        className={fields.field}
        aria-label="Name"
        placeholder="NAME"
        pattern="[A-Za-z_]\w*"
        title="Letters, digits and underscores, with no digit first"
        required={value !== ''}
        autoFocus={name === ''}
        spellCheck={false}
        value={name}
        onChange={({ target }) => onChange([target.value.trim(), value])}
      />
      {/* An input would drop the line breaks of a pasted key. */}
      <textarea
        className={fields.field}
        aria-label="Value"
        placeholder="value"
        rows={1}
        wrap="off"
        spellCheck={false}
        value={value}
        onChange={({ target }) => onChange([name, target.value])}
      />
      <Button variant="quiet" aria-label={`Remove ${name}`} onClick={() => onChange()}>
        <X size={15} />
      </Button>
    </div>
  );
}
