import { app } from 'electron';
import { openInspectorIfAsked } from '../server-core/cli/hosting';
import { parseDesktopArguments } from '../server-core/cli/options';
import { builtRoot, installationAt } from '../server-core/support/installation';
import { HostedServer } from './hosted-server';
import { openIpcDoor } from './ipc-door';
import { installMenu } from './menu';
import { createWindow } from './window';

// Electron's fs takes any *.asar for a folder, which breaks copying and deleting an artifact that holds one.
process.noAsar = true;

const options = parseDesktopArguments(process.argv.slice(1));
openInspectorIfAsked(options);
const installation = installationAt(builtRoot());
const hosted = new HostedServer(options, installation, () => app.quit());
// Started now, so the server and the window come up side by side. The window shows a failure when it connects.
hosted.start().catch(() => undefined);

app.on('window-all-closed', () => app.quit());
app.once('will-quit', (event) => {
  event.preventDefault();
  void hosted.stop().finally(() => app.exit());
});

void app.whenReady().then(() => {
  installMenu();
  openIpcDoor(createWindow(installation), hosted);
  // Tells `npm start` that there is a window, so it need not fall back.
  process.send?.('window', () => undefined);
});
