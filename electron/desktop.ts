import { createHash } from 'node:crypto';
import path from 'node:path';
import { app, Menu } from 'electron';
import { z } from 'zod';
import type { CommandName } from '../server-core/api/commands';
import { COMMAND_CHANNEL } from '../server-core/api/desktop-bridge';
import { openInspectorIfAsked, stopOnSignals } from '../server-core/cli/hosting';
import { parseDesktopArguments, type DesktopOptions } from '../server-core/cli/options';
import { saveCodeCache } from '../server-core/support/code-cache';
import { builtRoot, installationAt } from '../server-core/support/installation';
import { toolVariablesReady, useLoginShell } from '../server-core/support/login-shell';
import { declareAppId } from './app-id';
import { HostedServer } from './hosted-server';
import { serveApiOverIpc } from './ipc-api';
import { installMenu } from './menu';
import { failureNotifier } from './notifications';
import { declarePageScheme } from './page';
import { Preferences } from './preferences';
import { bringForward, createWindow, iconBadgeFor } from './window';

/** Opens the window on a server, or passes the files in `args` to a window that is already open. */
export function openDesktop(args: readonly string[]): void {
  const options = parseDesktopArguments(args);
  // The lock is on the profile, so a home that is named gets a profile, and with it a window, of its own.
  if ((options.isHomeGiven || options.configDir) && !app.commandLine.hasSwitch('user-data-dir')) {
    const key = createHash('sha256')
      .update(`${options.home}\0${options.configDir ?? ''}`)
      .digest('hex')
      .slice(0, 12);
    app.setPath('userData', path.join(app.getPath('userData'), 'homes', key));
  }
  if (app.requestSingleInstanceLock({ files: options.files })) run(options);
  else app.exit();
}

function run(options: DesktopOptions): void {
  openInspectorIfAsked(options);
  useLoginShell();
  declareAppId(app);
  const installation = installationAt(builtRoot());
  const preferences = new Preferences(path.join(app.getPath('userData'), 'preferences.json'));
  const home = options.isHomeGiven ? options.home : (preferences.values.home ?? options.home);
  const hosted = new HostedServer({ ...options, home }, installation).on('stoppedExternally', () =>
    app.quit(),
  );
  declarePageScheme();
  // Electron would otherwise build a menu of its own, for ours to replace.
  Menu.setApplicationMenu(null);
  const window = app.whenReady().then(() => createWindow(installation, preferences));
  const badge = window.then(iconBadgeFor);
  const send = (command: CommandName): void =>
    void window.then(({ webContents }) => webContents.send(COMMAND_CHANNEL, command));
  const showApplications = (): void => {
    void window.then(bringForward);
    send('applications');
  };
  // Failures are ignored here: the window lists a failed deployment, and shows a failed start on connecting.
  const deploy = (paths: readonly string[]): void =>
    void hosted.start().then(
      (api) => Promise.all(paths.map((each) => api.call('deploy', { path: each }))),
      () => undefined,
    );

  hosted.on('started', (api) => {
    void window.then((opened) =>
      api.follow(
        failureNotifier({
          isWatching: () => opened.isDestroyed() || opened.isFocused(),
          onClick: showApplications,
          onUnshown: () => void badge.then((count) => count()),
        }),
      ),
    );
  });
  stopOnSignals({ stop: (immediate) => hosted.stop(immediate).then(() => app.quit()) });
  // Deploying starts the server, even with no files, so the server comes up while the page loads.
  void window.then(() => deploy(options.files));

  app.on('second-instance', (_event, _args, _folder, passed) => {
    deploy(z.object({ files: z.array(z.string()) }).safeParse(passed).data?.files ?? []);
    showApplications();
  });
  app.on('open-file', (event, file) => {
    event.preventDefault();
    deploy([file]);
    showApplications();
  });
  app.on('window-all-closed', () => app.quit());
  app.once('will-quit', (event) => {
    event.preventDefault();
    void hosted.stop().finally(() => {
      saveCodeCache();
      app.exit();
    });
  });
  void window.then((opened) => {
    installMenu(send);
    serveApiOverIpc(opened, hosted, preferences);
    // The shell starts once the page is there, unless an application has needed a tool before.
    opened.webContents.once('did-finish-load', () => void toolVariablesReady());
    app.dock?.setIcon(installation.icon);
    // Tells `npm start` that there is a window, so it need not fall back.
    process.send?.('window', () => undefined);
  });
}
