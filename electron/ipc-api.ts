import { dirname } from 'node:path';
import { app, dialog, ipcMain, shell, type BrowserWindow } from 'electron';
import { desktopMethods, dispatch, type DesktopMethods, type Handlers } from '../server-core/api/contract';
import { CALL_CHANNEL, UPDATE_CHANNEL } from '../server-core/api/desktop-bridge';
import { failure, outcomeOf, type Outcome } from '../server-core/api/failure';
import type { ServerApi } from '../server-core/api/server-api';
import type { HostedServer } from './hosted-server';
import type { Preferences } from './preferences';

/** Carries the contract between the studio's window and the server, and refuses any other sender. */
export function serveApiOverIpc(window: BrowserWindow, hosted: HostedServer, preferences: Preferences): void {
  const { webContents } = window;
  let unfollow: (() => void) | undefined;
  window.once('closed', () => unfollow?.());
  const follow = (api: ServerApi): void => {
    unfollow?.();
    unfollow = api.follow((update) => {
      if (!webContents.isDestroyed()) webContents.send(UPDATE_CHANNEL, update);
    });
  };
  // A file that is opened from the desktop starts a server that the window has stopped.
  hosted.on('started', follow);

  const handlers: Handlers<DesktopMethods> = {
    // A page that has been reloaded connects again.
    connect: async () => follow(await hosted.start()),
    async pickArtifacts({ kind, buttonLabel = 'Deploy', isSingle }) {
      // Only macOS can offer files and folders in one dialog.
      const { filePaths } = await dialog.showOpenDialog(window, {
        buttonLabel,
        // Without this, Electron opens every dialog in Downloads.
        defaultPath: preferences.values.dialogFolder ?? app.getPath('home'),
        properties: [
          kind === 'files' ? 'openFile' : 'openDirectory',
          isSingle ? 'createDirectory' : 'multiSelections',
        ],
      });
      if (filePaths[0]) preferences.change({ dialogFolder: dirname(filePaths[0]) });
      return filePaths;
    },
    reveal: ({ path }) => shell.showItemInFolder(path),
    stopServer: () => hosted.stop(),
    async prepareRestart({ clean, home }) {
      await hosted.stop();
      hosted.changeOptions({ clean, ...(home && { home }) });
      if (home) preferences.change({ home });
    },
  };

  ipcMain.handle(
    CALL_CHANNEL,
    async (event, requested: unknown, params: unknown): Promise<Outcome<unknown>> => {
      const method = String(requested);
      const isFromStudio = event.sender === webContents && event.senderFrame === webContents.mainFrame;
      if (isFromStudio && Object.hasOwn(desktopMethods, method))
        return dispatch(desktopMethods, handlers, method, params);
      const api = await outcomeOf(() => {
        if (!isFromStudio)
          throw failure('SPCN3001E', { method }, { reason: "It did not come from the studio's window." });
        return hosted.api();
      });
      return api.ok ? api.value.call(method, params) : api;
    },
  );
}
