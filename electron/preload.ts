import { contextBridge, ipcRenderer, webUtils } from 'electron';
import type { CommandName } from '../server-core/api/commands';
import {
  CALL_CHANNEL,
  COMMAND_CHANNEL,
  UPDATE_CHANNEL,
  type DesktopBridge,
} from '../server-core/api/desktop-bridge';
import type { Update } from '../server-core/api/server-state';

const bridge: DesktopBridge = {
  call: (method, params) => ipcRenderer.invoke(CALL_CHANNEL, method, params),
  // The raw event stays here, since it would hand the page the whole of ipcRenderer.
  onUpdate: (follower) => void ipcRenderer.on(UPDATE_CHANNEL, (_event, update: Update) => follower(update)),
  onCommand: (listener) =>
    void ipcRenderer.on(COMMAND_CHANNEL, (_event, command: CommandName) => listener(command)),
  pathOf: (file) => webUtils.getPathForFile(file),
};

contextBridge.exposeInMainWorld('dmStudio', bridge);
