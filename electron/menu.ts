import { Menu, type MenuItemConstructorOptions } from 'electron';
import { commandInfoOf, views, type CommandName } from '../server-core/api/commands';

const SEPARATOR = { type: 'separator' } as const;

export function installMenu(send: (command: CommandName) => void): void {
  const isMac = process.platform === 'darwin';
  const itemsFor = (...names: CommandName[]): MenuItemConstructorOptions[] =>
    names.map((name) => {
      const { label, key } = commandInfoOf(name);
      // The page takes the keys, as it must at /admin, so here they are only shown.
      return {
        id: name,
        label,
        accelerator: key && `CmdOrCtrl+${key}`,
        registerAccelerator: false,
        click: () => send(name),
      };
    });
  const template: MenuItemConstructorOptions[] = [
    ...(isMac ? [{ role: 'appMenu' } as const] : []),
    {
      label: '&File',
      submenu: [
        ...itemsFor('deployFile', 'deployFolder', 'addToRepository'),
        SEPARATOR,
        ...itemsFor('openLog', 'openDump'),
        SEPARATOR,
        { role: isMac ? 'close' : 'quit' },
      ],
    },
    { role: 'editMenu' },
    {
      label: '&View',
      submenu: [
        ...itemsFor('palette', 'filter'),
        SEPARATOR,
        ...itemsFor(...(Object.keys(views) as CommandName[])),
        SEPARATOR,
        ...(['resetZoom', 'zoomIn', 'zoomOut', 'togglefullscreen', 'toggleDevTools'] as const).map(
          (role) => ({ role }),
        ),
      ],
    },
    { label: '&Server', submenu: itemsFor('takeDump', 'revealHome', 'restartServer', 'stopServer') },
    { role: 'windowMenu' },
  ];
  Menu.setApplicationMenu(Menu.buildFromTemplate(template));
}
