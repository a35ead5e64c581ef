import { app, BrowserWindow, nativeTheme, screen, shell, type Rectangle } from 'electron';
import type { Installation } from '../server-core/support/installation';
import { servePage } from './page';
import type { Preferences } from './preferences';

/** The page's --surface, so that the window doesn't flash before the page paints. */
const BACKGROUND = { light: '#ffffff', dark: '#16181d' };

export function createWindow(installation: Installation, preferences: Preferences): BrowserWindow {
  const { bounds, isMaximized } = preferences.values;
  const window = new BrowserWindow({
    title: 'dm Studio',
    width: 1280,
    height: 800,
    ...(bounds && visibleBounds(bounds)),
    icon: installation.icon,
    minWidth: 760,
    minHeight: 480,
    backgroundColor: nativeTheme.shouldUseDarkColors ? BACKGROUND.dark : BACKGROUND.light,
    // The spell checker would fetch its dictionaries from the internet.
    webPreferences: {
      preload: installation.preload,
      sandbox: true,
      contextIsolation: true,
      spellcheck: false,
    },
  });
  if (isMaximized) window.maximize();
  window.on('close', () =>
    preferences.change({ bounds: window.getNormalBounds(), isMaximized: window.isMaximized() }),
  );
  const { webContents } = window;
  webContents.session.setSpellCheckerLanguages([]);
  webContents.session.setPermissionRequestHandler((_page, _permission, decide) => decide(false));
  webContents.on('will-navigate', (event) => event.preventDefault());
  webContents.setWindowOpenHandler(({ url }) => {
    // Applications open in the user's browser. Other schemes could launch any program.
    if (/^https?:\/\//.test(url)) void shell.openExternal(url);
    return { action: 'deny' };
  });
  void window.loadURL(servePage(installation.renderer));
  return window;
}

/** A position on a screen that has been unplugged since is dropped, and the size is kept. */
function visibleBounds(bounds: Rectangle): Partial<Rectangle> {
  const { x, y, width, height } = screen.getDisplayMatching(bounds).workArea;
  const isVisible =
    bounds.x < x + width - 100 &&
    bounds.x + bounds.width > x + 100 &&
    bounds.y >= y &&
    bounds.y < y + height - 100;
  return isVisible
    ? bounds
    : { width: Math.min(bounds.width, width), height: Math.min(bounds.height, height) };
}

export function bringForward(window: BrowserWindow): void {
  if (window.isMinimized()) window.restore();
  window.show();
}

/** Returns a function that counts one more failure on the app's icon. The count goes when the window gets the focus. */
export function iconBadgeFor(window: BrowserWindow): () => void {
  let count = 0;
  const show = (next: number): void => {
    app.setBadgeCount((count = next));
    // Windows and most Linux desktops have no badge, and macOS may withhold it too.
    if (!window.isDestroyed()) window.flashFrame(count > 0);
  };
  window.on('focus', () => count > 0 && show(0));
  return () => show(count + 1);
}
