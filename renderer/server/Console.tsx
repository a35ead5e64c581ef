import { useEffect, useRef, useState, type KeyboardEvent, type ReactNode } from 'react';
import { create } from 'zustand';
import { explain } from '../../server-core/api/message';
import { backend } from '../backend';
import fields from '../components/Field.module.css';
import styles from './Server.module.css';

const PROMPT = 'osgi> ';
const KEPT_LINES = 3000;

const useTranscript = create<{ readonly lines: readonly string[]; readonly history: readonly string[] }>(
  () => ({
    lines: ["Type 'help' for the commands.", ''],
    history: [],
  }),
);

function append(...more: readonly string[]): void {
  useTranscript.setState(({ lines }) => ({ lines: [...lines, ...more].slice(-KEPT_LINES) }));
}

async function run(line: string): Promise<void> {
  useTranscript.setState(({ history }) => ({ history: [line, ...history.filter((each) => each !== line)] }));
  append(PROMPT + line);
  const outcome = await backend.call('runConsole', { line });
  append(...(outcome.ok ? outcome.value.slice(-KEPT_LINES) : [explain(outcome.problem).message]), '');
}

/** The telnet console's commands, without telnet. */
export function Console(): ReactNode {
  const { lines, history } = useTranscript();
  const [line, setLine] = useState('');
  const output = useRef<HTMLPreElement>(null);
  useEffect(() => {
    output.current?.scrollTo({ top: output.current.scrollHeight });
  }, [lines]);

  const handleKeyDown = (event: KeyboardEvent): void => {
    if (event.key === 'Enter' && line.trim()) {
      void run(line);
      setLine('');
    } else if (event.key === 'ArrowUp' || event.key === 'ArrowDown') {
      event.preventDefault();
      setLine(
        history[Math.min(history.length - 1, history.indexOf(line) + (event.key === 'ArrowUp' ? 1 : -1))] ??
          '',
      );
    }
  };
  return (
    <div className={styles.console}>
      <pre ref={output} role="log" aria-label="Console output" tabIndex={0}>
        {lines.join('\n')}
      </pre>
      <div>
        {PROMPT}
        <input
          className={fields.field}
          aria-label="Console command"
          spellCheck={false}
          value={line}
          onChange={({ target }) => setLine(target.value)}
          onKeyDown={handleKeyDown}
        />
      </div>
    </div>
  );
}
