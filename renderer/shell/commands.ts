import { create } from 'zustand';
import {
  commandInfoOf,
  commands,
  views,
  type CommandName,
  type ViewName,
} from '../../server-core/api/commands';
import { pickAndDeploy } from '../actions/applications';
import { pickAndOpenDump, takeDump } from '../actions/dumps';
import { pickAndOpenLog } from '../actions/logs';
import { pickAndAddToRepository } from '../actions/repository';
import { askToRestart, askToStop, revealHome } from '../actions/server';
import { backend } from '../backend';
import { isMac } from '../data/is-mac';
import { goTo } from '../data/navigation';
import { useServerStore } from '../data/server-store';

export const usePalette = create(() => ({ isOpen: false }));

const actions: Record<Exclude<CommandName, ViewName>, () => unknown> = {
  palette: () => usePalette.setState(({ isOpen }) => ({ isOpen: !isOpen })),
  filter: () => document.querySelector<HTMLInputElement>('main input[type="search"]')?.select(),
  deployFile: () => pickAndDeploy('files'),
  deployFolder: () => pickAndDeploy('folders'),
  addToRepository: pickAndAddToRepository,
  openLog: pickAndOpenLog,
  openDump: pickAndOpenDump,
  takeDump,
  restartServer: () => askToRestart(false),
  stopServer: askToStop,
  revealHome,
};

const WITHOUT_A_SERVER: readonly CommandName[] = ['restartServer', 'revealHome'];

export const availableCommands = (Object.keys(commands) as CommandName[]).filter(
  (name) => backend.desktop ?? !commandInfoOf(name).needsDesktop,
);

export function isView(name: string): name is ViewName {
  return Object.hasOwn(views, name);
}

export function runCommand(name: CommandName): void {
  if (isView(name)) goTo(name, { application: undefined });
  else if (!useServerStore.getState().connectionProblem || WITHOUT_A_SERVER.includes(name))
    void actions[name]();
}

export function shortcutOf(name: CommandName): string | undefined {
  const { key } = commandInfoOf(name);
  return key && (isMac ? `⌘${key.replace('Shift+', '⇧')}` : `Ctrl+${key}`);
}

export function listenForCommands(): void {
  backend.onCommand(runCommand);
  window.addEventListener('keydown', (event) => {
    if (!(isMac ? event.metaKey : event.ctrlKey) || event.altKey) return;
    // A digit goes by its key's position, since some layouts need Shift for it.
    const pressed =
      /^Digit(\d)$/.exec(event.code)?.[1] ?? `${event.shiftKey ? 'Shift+' : ''}${event.key.toUpperCase()}`;
    const name = availableCommands.find((each) => commandInfoOf(each).key === pressed);
    if (!name) return;
    event.preventDefault();
    if (!document.querySelector('dialog[open]') || (name === 'palette' && usePalette.getState().isOpen))
      runCommand(name);
  });
}
