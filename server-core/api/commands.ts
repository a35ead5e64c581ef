export const views = {
  applications: 'Applications',
  repository: 'Repository',
  wiring: 'Wiring',
  logs: 'Logs',
  codes: 'Log codes',
  mbeans: 'MBeans',
  dumps: 'Dumps',
  server: 'Server',
} as const;

export type ViewName = keyof typeof views;

export interface CommandInfo {
  readonly label: string;
  /** Pressed with Ctrl, or on macOS with Command. */
  readonly key?: string;
  readonly needsDesktop?: boolean;
}

const viewCommands = Object.fromEntries(
  Object.entries(views).map(([name, label], index) => [name, { label, key: String(index + 1) }]),
) as Record<ViewName, CommandInfo>;

/** The commands in the menus, the shortcuts and the palette. The page carries them out. */
export const commands = {
  ...viewCommands,
  palette: { label: 'Command palette…', key: 'K' },
  filter: { label: 'Filter this view', key: 'F' },
  deployFile: { label: 'Deploy file…', key: 'O' },
  deployFolder: { label: 'Deploy folder…', key: 'Shift+O', needsDesktop: true },
  addToRepository: { label: 'Add to the repository…' },
  openLog: { label: 'Open a log file…' },
  openDump: { label: 'Open a dump…' },
  takeDump: { label: 'Take a dump', key: 'Shift+D' },
  restartServer: { label: 'Restart the server…', needsDesktop: true },
  stopServer: { label: 'Stop the server…' },
  revealHome: { label: 'Show the home in the file manager', needsDesktop: true },
} as const satisfies Record<string, CommandInfo>;

export type CommandName = keyof typeof commands;

export function commandInfoOf(name: CommandName): CommandInfo {
  return commands[name];
}
