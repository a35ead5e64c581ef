import { useEffect, useId, useRef, useState, type KeyboardEvent, type ReactNode } from 'react';
import { isDown, type ApplicationInfo } from '../../server-core/api/application';
import { commandInfoOf } from '../../server-core/api/commands';
import { sendAction, targetOf } from '../actions/applications';
import { wordFilter } from '../components/word-filter';
import { goTo } from '../data/navigation';
import styles from './Palette.module.css';
import { availableCommands, isView, runCommand, shortcutOf, usePalette } from './commands';

const MAX_SHOWN = 50;

interface PaletteItem {
  readonly label: string;
  readonly shortcut?: string;
  readonly perform: () => void;
}

export function Palette({ applications }: { readonly applications: readonly ApplicationInfo[] }): ReactNode {
  const dialog = useRef<HTMLDialogElement>(null);
  const id = useId();
  const [text, setText] = useState('');
  const [current, setCurrent] = useState(0);
  const matches = wordFilter(text);
  const items = [...commandItems(), ...applications.flatMap(applicationItems)]
    .filter(({ label }) => matches(label))
    .sort((one, other) => Number(startsWith(other, text)) - Number(startsWith(one, text)))
    .slice(0, MAX_SHOWN);
  useEffect(() => dialog.current?.showModal(), []);
  useEffect(() => {
    document.getElementById(`${id}-${current}`)?.scrollIntoView({ block: 'nearest' });
  }, [id, current]);

  const choose = (item: PaletteItem | undefined): void => {
    if (!item) return;
    dialog.current?.close();
    item.perform();
  };
  const handleKeyDown = (event: KeyboardEvent): void => {
    const step = event.key === 'ArrowDown' ? 1 : event.key === 'ArrowUp' ? -1 : 0;
    if (step === 0 && event.key !== 'Enter') return;
    event.preventDefault();
    if (step === 0) choose(items[current]);
    else setCurrent((current + step + items.length) % Math.max(1, items.length));
  };
  return (
    <dialog
      ref={dialog}
      className={styles.palette}
      aria-label="Command palette"
      onClose={() => usePalette.setState({ isOpen: false })}
      onClick={({ target }) => target === dialog.current && dialog.current.close()}
    >
      <input
        role="combobox"
        aria-label="Command"
        aria-expanded
        aria-controls={id}
        aria-activedescendant={items[current] && `${id}-${current}`}
        placeholder="Type a command or an application"
        value={text}
        onChange={({ target }) => {
          setText(target.value);
          setCurrent(0);
        }}
        onKeyDown={handleKeyDown}
      />
      <ul id={id} role="listbox" aria-label="Commands">
        {items.map((item, index) => (
          <li
            key={index}
            id={`${id}-${index}`}
            role="option"
            aria-selected={index === current}
            onClick={() => choose(item)}
          >
            <span>{item.label}</span>
            <kbd>{item.shortcut}</kbd>
          </li>
        ))}
      </ul>
      {items.length === 0 && <p>No command matches.</p>}
    </dialog>
  );
}

/** True if a word of the label starts with the first word typed, so `start` ranks Start above Restart. */
function startsWith({ label }: PaletteItem, text: string): boolean {
  return ` ${label.toLowerCase()}`.includes(` ${text.trim().toLowerCase().split(' ', 1).join()}`);
}

function commandItems(): PaletteItem[] {
  return availableCommands
    .filter((name) => name !== 'palette')
    .map((name) => ({
      label: `${isView(name) ? 'Go to ' : ''}${commandInfoOf(name).label}`,
      shortcut: shortcutOf(name),
      perform: () => runCommand(name),
    }));
}

function applicationItems(application: ApplicationInfo): PaletteItem[] {
  const target = targetOf(application);
  const title = `${target.name} ${target.version}`;
  const running = [
    { label: `Restart ${title}`, perform: () => sendAction('restartApplication', target) },
    { label: `Stop ${title}`, perform: () => sendAction('stopApplication', target) },
  ];
  if (application.isBuiltIn) return [];
  return [
    { label: `Show ${title}`, perform: () => goTo('applications', { application: target }) },
    ...(isDown(application)
      ? [{ label: `Start ${title}`, perform: () => sendAction('startApplication', target) }]
      : running),
  ];
}
