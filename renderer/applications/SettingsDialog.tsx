import { Plus, X } from 'lucide-react';
import { useId, useState, type ReactNode } from 'react';
import type { ApplicationInfo } from '../../server-core/api/application';
import type { DeploymentInfo } from '../../server-core/api/deployment';
import {
  LEAST_MEMORY_MB,
  MOST_MEMORY_MB,
  redeployModes,
  type RedeployMode,
  type RunSettings,
  type SettingsChange,
} from '../../server-core/api/run-settings';
import { Button } from '../components/Button';
import { Choice } from '../components/Choice';
import { Dialog } from '../components/Dialog';
import fields from '../components/Field.module.css';
import styles from './dialogs.module.css';
import { redeployWords } from './redeploy-words';

type Variable = readonly [name: string, value: string];

interface SettingsDialogProps {
  readonly name: string;
  readonly settings: RunSettings;
  /** Says which settings to offer beyond those of every application. */
  readonly applicable: Pick<DeploymentInfo, 'takesSettings' | 'takesJavaOptions' | 'takesStartCommand'> &
    Pick<ApplicationInfo, 'isBuilt'>;
  readonly action: string;
  readonly onSave: (change: SettingsChange) => void;
  readonly onClose: () => void;
}

export function SettingsDialog({
  name,
  settings,
  applicable: { takesSettings, takesJavaOptions, takesStartCommand, isBuilt },
  action,
  onSave,
  onClose,
}: SettingsDialogProps): ReactNode {
  const [healthNoteId, startNoteId, optionsNoteId] = [useId(), useId(), useId()];
  const [redeploy, setRedeploy] = useState<RedeployMode>(settings.redeploy ?? 'auto');
  const [health, setHealth] = useState(settings.health ?? '');
  const [memory, setMemory] = useState(String(settings.memoryLimitMb ?? ''));
  const [variables, setVariables] = useState<readonly Variable[]>(Object.entries(settings.env));
  const [javaOptions, setJavaOptions] = useState(settings.javaOptions?.join('\n') ?? '');
  const [skipsBuild, setSkipsBuild] = useState(settings.skipsBuild ?? false);
  const [start, setStart] = useState(settings.start ?? '');
  const [allowsScripts, setAllowsScripts] = useState(settings.allowsScripts ?? false);
  const save = (): void => {
    const removals = Object.keys(settings.env).map((each) => [each, null] as const);
    const env = Object.fromEntries<string | null>([
      ...removals,
      ...variables.filter(([each]) => each !== ''),
    ]);
    onSave({
      redeploy,
      health: health || null,
      ...(takesSettings && { memoryLimitMb: memory === '' ? null : Number(memory), env }),
      ...(takesJavaOptions && { javaOptions: linesOf(javaOptions) }),
      ...(takesStartCommand && { start: start.trim() || null }),
      ...(isBuilt && { skipsBuild }),
      ...(settings.allowsScripts && { allowsScripts }),
    });
  };
  return (
    <Dialog
      title={`Settings of ${name}`}
      explanation="They are kept for its later revisions. If it does not start with them, nothing changes."
      action={{ label: action, perform: save }}
      onClose={onClose}
    >
      <div className={styles.settings}>
        <label>
          Redeploy
          <Choice
            label="Redeploy"
            value={redeploy}
            options={redeployModes.map((mode) => [mode, redeployWords[mode].label])}
            onChange={setRedeploy}
          />
        </label>
        <p className={styles.note}>{redeployWords[redeploy].meaning}</p>
        <label>
          Health path
          <input
            className={fields.field}
            placeholder="None"
            pattern="/[!-~]*"
            title="A path that starts with /, with no spaces"
            aria-describedby={healthNoteId}
            spellCheck={false}
            value={health}
            onChange={({ target }) => setHealth(target.value.trim())}
          />
        </label>
        <p id={healthNoteId} className={styles.note}>
          A revision is ready once this path, below its own address, answers with a status from 200 to 299.
        </p>
        {takesStartCommand && (
          <>
            <label>
              Start command
              <input
                className={fields.field}
                placeholder="As its own files say"
                spellCheck={false}
                value={start}
                aria-describedby={startNoteId}
                onChange={({ target }) => setStart(target.value)}
              />
            </label>
            <p id={startNoteId} className={styles.note}>
              As you would type it in its folder. $PORT is the port to listen on.
            </p>
          </>
        )}
        {takesSettings && (
          <label>
            Memory limit
            <span className={styles.memory}>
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
            </span>
          </label>
        )}
        {takesJavaOptions && (
          <>
            <label>
              Java options
              <textarea
                className={`${fields.field} ${styles.options}`}
                placeholder="-Dname=value"
                aria-describedby={optionsNoteId}
                wrap="off"
                spellCheck={false}
                value={javaOptions}
                onChange={({ target }) => {
                  const isValid = linesOf(target.value).every((line) => line.startsWith('-'));
                  target.setCustomValidity(isValid ? '' : 'Each option starts with -');
                  setJavaOptions(target.value);
                }}
              />
            </label>
            <p id={optionsNoteId} className={styles.note}>
              One on each line. With an option, a variable or a limit, it runs in a JVM of its own.
            </p>
          </>
        )}
        {isBuilt && (
          <label>
            Build
            <Choice
              label="Build"
              value={skipsBuild ? 'never' : 'stale'}
              options={[
                ['stale', 'When its output is out of date'],
                ['never', 'Never; use its output as it is'],
              ]}
              onChange={(choice) => setSkipsBuild(choice === 'never')}
            />
          </label>
        )}
        {settings.allowsScripts && (
          <label>
            Install scripts
            <Choice
              label="Install scripts"
              value={allowsScripts ? 'all' : 'approved'}
              options={[
                ['all', 'Run those of all packages'],
                ['approved', 'Leave that to the package manager'],
              ]}
              onChange={(choice) => setAllowsScripts(choice === 'all')}
            />
          </label>
        )}
      </div>
      {takesSettings && (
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
      )}
    </Dialog>
  );
}

function linesOf(text: string): string[] {
  return text.split('\n').flatMap((line) => line.trim() || []);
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
