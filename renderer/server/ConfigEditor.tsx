import { lazy, Suspense, useState, type ReactNode } from 'react';
import { create } from 'zustand';
import { severityOf } from '../../server-core/api/log-codes/catalogue';
import type { Message } from '../../server-core/api/message';
import { backend } from '../backend';
import { Button } from '../components/Button';
import { Choice } from '../components/Choice';
import { Loaded, Waiting } from '../components/Loaded';
import { Problem } from '../components/Problem';
import layout from '../components/layout.module.css';
import { confirm } from '../data/confirm';
import { useQuery } from '../data/use-query';
import styles from './Server.module.css';

const CodeEditor = lazy(async () => ({ default: (await import('./CodeEditor')).CodeEditor }));

interface Draft {
  readonly text: string;
  /** The file as it was when the editing began. */
  readonly basedOn: string;
}

/** Unsaved drafts, by home and file. A draft outlasts a visit to another file or view. */
const useDrafts = create<Readonly<Record<string, Draft | undefined>>>(() => ({}));

export function ConfigEditor({
  home,
  names,
}: {
  readonly home: string;
  readonly names: readonly string[];
}): ReactNode {
  const [name, setName] = useState(names[0] ?? '');
  const [lastSaved, setLastSaved] = useState<Draft>();
  const [refusal, setRefusal] = useState<Message>();
  const drafts = useDrafts();
  const keyOf = (file: string): string => `${home}/${file}`;
  const draft = drafts[keyOf(name)];
  const setDraft = (changed: Draft | undefined): void =>
    useDrafts.setState({ [keyOf(name)]: changed?.text === changed?.basedOn ? undefined : changed });
  const file = useQuery('readConfigFile', { name });
  // The saved text stands in until the file has been read again.
  const onDisk = lastSaved && file.value === lastSaved.basedOn ? lastSaved.text : file.value;
  const text = draft?.text ?? onDisk;
  const findings = useQuery('checkConfigFile', text === undefined ? undefined : { name, text }).value;
  const isValid = findings?.every(({ code }) => severityOf(code) !== 'error');

  const save = async (): Promise<void> => {
    if (!draft) return;
    const outcome = await backend.call('saveConfigFile', { name, ...draft });
    setRefusal(outcome.ok ? undefined : outcome.problem);
    if (!outcome.ok) return;
    setLastSaved(draft);
    setDraft(undefined);
    file.reload();
  };
  const revert = (): void => {
    setRefusal(undefined);
    setLastSaved(undefined);
    setDraft(undefined);
    file.reload();
  };
  const savedNote =
    name === 'repository.config' ? 'Saved, and in effect.' : 'Saved. It applies when the server restarts.';
  return (
    <>
      <div className={layout.toolbar}>
        <Choice
          label="File"
          value={name}
          options={names.map((each) => [each, drafts[keyOf(each)] ? `${each} (changed)` : each])}
          onChange={(chosen) => {
            setLastSaved(undefined);
            setRefusal(undefined);
            setName(chosen);
          }}
        />
        <span className={`${layout.grow} ${layout.small}`} aria-live="polite">
          {lastSaved && !draft && savedNote}
        </span>
        <Button
          disabled={!draft}
          onClick={() =>
            confirm({
              title: 'Discard your changes?',
              explanation: `${name} is read from disk again.`,
              label: 'Discard',
              perform: revert,
            })
          }
        >
          Discard…
        </Button>
        <Button variant="primary" disabled={!draft || !isValid} onClick={() => void save()}>
          Save
        </Button>
      </div>
      {refusal && (
        <div className={styles.refusal}>
          <Problem problem={refusal}>
            <Button onClick={() => setRefusal(undefined)}>Dismiss</Button>
          </Problem>
        </div>
      )}
      <Loaded query={{ ...file, value: text }} activity={`Reading ${name}`}>
        {(value) => (
          <Suspense fallback={<Waiting activity="Loading the editor" />}>
            <CodeEditor
              key={name}
              name={name}
              text={value}
              findings={findings}
              onSave={() => void save()}
              onChange={(changed) => setDraft({ text: changed, basedOn: draft?.basedOn ?? value })}
            />
          </Suspense>
        )}
      </Loaded>
    </>
  );
}
