import { useRef, useState, type ReactNode } from 'react';
import { create } from 'zustand';
import { severityOf } from '../../server-core/api/log-codes/catalogue';
import { explain, type Message } from '../../server-core/api/message';
import { backend } from '../backend';
import { Button } from '../components/Button';
import { Choice } from '../components/Choice';
import { Loaded } from '../components/Loaded';
import layout from '../components/layout.module.css';
import { confirm } from '../data/confirm';
import { withFailureNotice } from '../data/server-store';
import { useQuery } from '../data/use-query';
import styles from './Server.module.css';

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
    if (!draft || !(await withFailureNotice(backend.call('saveConfigFile', { name, ...draft })))) return;
    setLastSaved(draft);
    setDraft(undefined);
    file.reload();
  };
  const revert = (): void => {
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
      <Loaded query={{ ...file, value: text }} activity={`Reading ${name}`}>
        {(value) => (
          <Editor
            key={name}
            name={name}
            text={value}
            findings={findings ?? []}
            onChange={(changed) => setDraft({ text: changed, basedOn: draft?.basedOn ?? value })}
          />
        )}
      </Loaded>
    </>
  );
}

interface EditorProps {
  readonly name: string;
  readonly text: string;
  readonly findings: readonly Message[];
  readonly onChange: (text: string) => void;
}

function Editor({ name, text, findings, onChange }: EditorProps): ReactNode {
  const area = useRef<HTMLTextAreaElement>(null);
  const gutter = useRef<HTMLDivElement>(null);
  const lines = text.split('\n');
  const severityAt = (line: number): string | undefined =>
    findings.filter(({ inserts }) => inserts.line === line).map(({ code }) => severityOf(code))[0];
  const goToPosition = ({ inserts: { line = 1, column = 1 } }: Message): void => {
    const offset = lines
      .slice(0, Number(line) - 1)
      .reduce((sum, each) => sum + each.length + 1, Number(column) - 1);
    area.current?.setSelectionRange(offset, offset);
    area.current?.focus();
  };
  return (
    <>
      <div className={styles.editor}>
        <div ref={gutter} aria-hidden>
          {lines.map((_, index) => (
            <div key={index} data-severity={severityAt(index + 1)}>
              {index + 1}
            </div>
          ))}
        </div>
        <textarea
          ref={area}
          aria-label={`Text of ${name}`}
          wrap="off"
          spellCheck={false}
          value={text}
          onChange={({ target }) => onChange(target.value)}
          onScroll={({ currentTarget }) => gutter.current?.scrollTo({ top: currentTarget.scrollTop })}
        />
      </div>
      <ul className={styles.findings} aria-label="Findings">
        {findings.map((finding, index) => (
          <li key={index}>
            <button
              type="button"
              data-severity={severityOf(finding.code)}
              onClick={() => goToPosition(finding)}
            >
              {explain(finding).message}
            </button>
          </li>
        ))}
      </ul>
    </>
  );
}
