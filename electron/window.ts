import path from 'node:path';
import { BrowserWindow, nativeTheme, shell } from 'electron';
import type { Installation } from '../server-core/support/installation';

/** The page's --surface, so that the window doesn't flash before the page paints. */
const BACKGROUND = { light: '#ffffff', dark: '#16181d' };

export function createWindow(installation: Installation): BrowserWindow {
  const window = new BrowserWindow({
    title: 'dm Studio',
    width: 1280,
    height: 800,
    minWidth: 760,
    minHeight: 480,
    autoHideMenuBar: true,
    backgroundColor: nativeTheme.shouldUseDarkColors ? BACKGROUND.dark : BACKGROUND.light,
    // The spell checker would fetch its dictionaries from the internet.
    webPreferences: {
      preload: installation.preload,
      sandbox: true,
      contextIsolation: true,
      spellcheck: false,
    },
  });
  const { webContents } = window;
  webContents.session.setSpellCheckerLanguages([]);
  webContents.session.setPermissionRequestHandler((_page, _permission, decide) => decide(false));
  webContents.on('will-navigate', (event) => event.preventDefault());
  webContents.setWindowOpenHandler(({ url }) => {
    // Applications open in the user's browser. Other schemes could launch any program.
    if (/^https?:\/\//.test(url)) void shell.openExternal(url);
    return { action: 'deny' };
  });
  void window.loadFile(path.join(installation.renderer, 'index.html'));
  return window;
}
