import { useEffect, useRef, useState, type ReactNode } from 'react';
import { displayNameOf, isDown, type ApplicationInfo } from '../../server-core/api/application';
import { commandInfoOf } from '../../server-core/api/commands';
import { sendAction, targetOf } from '../actions/applications';
import { SearchBox } from '../components/SearchBox';
import { wordFilter } from '../components/word-filter';
import { goTo } from '../data/navigation';
import styles from './Palette.module.css';
import { availableCommands, isView, runCommand, shortcutOf, usePalette } from './commands';

const MAX_SHOWN = 50;

interface PaletteItem {
  readonly title: string;
  readonly shortcut?: string;
  readonly perform: () => void;
}

export function Palette({ applications }: { readonly applications: readonly ApplicationInfo[] }): ReactNode {
  const dialog = useRef<HTMLDialogElement>(null);
  const [text, setText] = useState('');
  const matches = wordFilter(text);
  const items = [...commandItems(), ...applications.flatMap(applicationItems)]
    .filter(({ title }) => matches(title))
    .sort((one, other) => Number(startsWith(other, text)) - Number(startsWith(one, text)))
    .slice(0, MAX_SHOWN)
    .map((item) => ({ ...item, id: item.title }));
  useEffect(() => dialog.current?.showModal(), []);
  const choose = (item: PaletteItem): void => {
    dialog.current?.close();
    item.perform();
  };
  return (
    <dialog
      ref={dialog}
      className={styles.palette}
      aria-label="Command palette"
      onClose={() => usePalette.setState({ isOpen: false })}
      // A search field would take the first Escape to clear itself.
      onKeyDownCapture={({ key }) => key === 'Escape' && dialog.current?.close()}
      onClick={({ target }) => target === dialog.current && dialog.current.close()}
    >
      <SearchBox
        label="Command"
        placeholder="Type a command or an application"
        text={text}
        matches={items}
        onChange={setText}
        onChoose={choose}
      >
        {({ title, shortcut }) => (
          <>
            <span>{title}</span>
            <kbd>{shortcut}</kbd>
          </>
        )}
      </SearchBox>
    </dialog>
  );
}

/** True if a word of the title starts with the first word typed, so `start` ranks Start above Restart. */
function startsWith({ title }: PaletteItem, text: string): boolean {
  return ` ${title.toLowerCase()}`.includes(` ${text.trim().toLowerCase().split(' ', 1).join()}`);
}

function commandItems(): PaletteItem[] {
  return availableCommands
    .filter((name) => name !== 'palette')
    .map((name) => ({
      title: `${isView(name) ? 'Go to ' : ''}${commandInfoOf(name).label}`,
      shortcut: shortcutOf(name),
      perform: () => runCommand(name),
    }));
}

function applicationItems(application: ApplicationInfo): PaletteItem[] {
  const target = targetOf(application);
  const name = displayNameOf(application);
  const running = [
    { title: `Restart ${name}`, perform: () => sendAction('restartApplication', target) },
    { title: `Stop ${name}`, perform: () => sendAction('stopApplication', target) },
  ];
  if (application.isBuiltIn) return [];
  return [
    { title: `Show ${name}`, perform: () => goTo('applications', { application: target }) },
    ...(isDown(application)
      ? [{ title: `Start ${name}`, perform: () => sendAction('startApplication', target) }]
      : running),
  ];
}
