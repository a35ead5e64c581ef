import { defaultKeymap, history, historyKeymap } from '@codemirror/commands';
import {
  bracketMatching,
  HighlightStyle,
  indentOnInput,
  StreamLanguage,
  syntaxHighlighting,
} from '@codemirror/language';
import { json } from '@codemirror/legacy-modes/mode/javascript';
import { lintGutter, setDiagnostics, type Diagnostic } from '@codemirror/lint';
import { Annotation, type Text } from '@codemirror/state';
import { EditorView, highlightActiveLineGutter, keymap, lineNumbers } from '@codemirror/view';
import { tags } from '@lezer/highlight';
import { useEffect, useEffectEvent, useRef, type ReactNode } from 'react';
import { severityOf } from '../../server-core/api/log-codes/catalogue';
import { explain, type Message } from '../../server-core/api/message';
import styles from './Server.module.css';

/** Marks a change that came in through `text`, and so is not the user's. */
const fromOutside = Annotation.define<true>();

const colours = HighlightStyle.define([
  { tag: tags.comment, color: 'var(--text-muted)' },
  { tag: tags.string, color: 'var(--ink-green)' },
  // A quoted key is a string too, and the later rule wins.
  { tag: tags.propertyName, color: 'var(--ink-blue)' },
  { tag: [tags.number, tags.atom], color: 'var(--ink-magenta)' },
]);

const theme = EditorView.theme({
  '&': { height: '100%' },
  '&.cm-focused': { outline: 'none' },
  '.cm-scroller': { font: 'var(--text-small) / 20px var(--font-mono)', scrollbarWidth: 'thin' },
  '.cm-content': { caretColor: 'var(--text)', padding: 'var(--space-2) 0' },
  '.cm-gutters': { border: '0', backgroundColor: 'var(--surface-sunken)', color: 'var(--text-muted)' },
  '.cm-activeLineGutter': { backgroundColor: 'var(--surface-hover)', color: 'var(--text)' },
  '.cm-tooltip': {
    border: '1px solid var(--border-strong)',
    backgroundColor: 'var(--surface-raised)',
    maxWidth: '480px',
  },
  '.cm-lintRange-error': { backgroundColor: 'var(--danger-soft)' },
  '.cm-lintRange-warning': { backgroundColor: 'var(--warning-soft)' },
});

/** Where Chromium itself replaces coloured text it writes inline styles, which the content policy reports as errors. */
const typingOverSelection = EditorView.domEventHandlers({
  beforeinput({ inputType, data }, editor) {
    // The editor's own selection lags behind the page's. In Chromium a shadow root has `getSelection` too.
    const selection = (editor.root as Document).getSelection();
    if (inputType !== 'insertText' || data === null || selection?.type !== 'Range') return false;
    const range = selection.getRangeAt(0);
    const from = editor.posAtDOM(range.startContainer, range.startOffset);
    const to = editor.posAtDOM(range.endContainer, range.endOffset);
    const insert = editor.state.toText(data);
    editor.dispatch({
      changes: { from, to, insert },
      selection: { anchor: from + insert.length },
      userEvent: 'input.type',
      scrollIntoView: true,
    });
    return true;
  },
});

interface CodeEditorProps {
  readonly name: string;
  readonly text: string;
  /** The errors and warnings in `text`. Absent while it is being checked, when the earlier marks stay. */
  readonly findings?: readonly Message[];
  readonly onChange: (text: string) => void;
  readonly onSave: () => void;
}

/** Edits JSON5, and marks each finding at its place. */
export function CodeEditor({ name, text, findings, onChange, onSave }: CodeEditorProps): ReactNode {
  const host = useRef<HTMLDivElement>(null);
  const view = useRef<EditorView>(undefined);
  const change = useEffectEvent(onChange);
  const save = useEffectEvent(onSave);
  const initialText = useEffectEvent(() => text);

  useEffect(() => {
    if (!host.current) return;
    // In a shadow root CodeMirror adopts its styles. Elsewhere it writes a style element, which the content policy forbids.
    const root = host.current.shadowRoot ?? host.current.attachShadow({ mode: 'open' });
    const editor = new EditorView({
      root,
      parent: root,
      doc: initialText(),
      extensions: [
        [
          lintGutter(),
          lineNumbers(),
          highlightActiveLineGutter(),
          theme,
          EditorView.lineWrapping,
          typingOverSelection,
        ],
        [
          StreamLanguage.define(json),
          syntaxHighlighting(colours),
          bracketMatching(),
          indentOnInput(),
          history(),
        ],
        keymap.of([{ key: 'Mod-s', run: () => (save(), true) }, ...defaultKeymap, ...historyKeymap]),
        EditorView.contentAttributes.of({ 'aria-label': `Text of ${name}`, tabindex: '0' }),
        EditorView.updateListener.of(({ docChanged, transactions, state }) => {
          if (docChanged && !transactions.some((each) => each.annotation(fromOutside)))
            change(state.doc.toString());
        }),
      ],
    });
    view.current = editor;
    return () => editor.destroy();
  }, [name]);

  useEffect(() => {
    const editor = view.current;
    if (!editor) return;
    if (editor.state.doc.toString() !== text)
      editor.dispatch({
        changes: { from: 0, to: editor.state.doc.length, insert: text },
        annotations: fromOutside.of(true),
      });
    if (findings)
      editor.dispatch(
        setDiagnostics(
          editor.state,
          findings.flatMap((each) => diagnosticOf(each, editor.state.doc) ?? []),
        ),
      );
  }, [text, findings]);

  const goTo = (finding: Message): void => {
    const editor = view.current;
    editor?.dispatch({
      selection: { anchor: diagnosticOf(finding, editor.state.doc)?.from ?? 0 },
      scrollIntoView: true,
    });
    editor?.focus();
  };
  return (
    <>
      <div ref={host} className={styles.editor} />
      <ul className={styles.findings} aria-label="Findings">
        {findings?.map((finding, index) => (
          <li key={index}>
            <button type="button" data-severity={severityOf(finding.code)} onClick={() => goTo(finding)}>
              {explain(finding).message}
            </button>
          </li>
        ))}
      </ul>
    </>
  );
}

/** Covers the word or string at the finding's column, or the line if it has no column. Some findings have no place. */
function diagnosticOf(finding: Message, document: Text): Diagnostic | undefined {
  const { line: number, column } = finding.inserts;
  if (typeof number !== 'number') return undefined;
  const line = document.line(Math.max(1, Math.min(number, document.lines)));
  const start =
    typeof column === 'number' ? Math.min(column - 1, line.length) : Math.max(0, line.text.search(/\S/));
  const rest = line.text.slice(start);
  const marked = column === undefined ? rest : (/^("[^"]*"?|'[^']*'?|[\w.+-]+|.)/.exec(rest)?.[0] ?? '');
  const from = line.from + start;
  return {
    from,
    to: from + marked.length,
    severity: severityOf(finding.code),
    message: explain(finding).message,
  };
}
