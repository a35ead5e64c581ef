import { contextBridge, ipcRenderer, webUtils } from 'electron';
import { CALL_CHANNEL, UPDATE_CHANNEL, type DesktopBridge } from '../server-core/api/desktop-bridge';
import type { Update } from '../server-core/api/server-state';

const bridge: DesktopBridge = {
  call: (method, params) => ipcRenderer.invoke(CALL_CHANNEL, method, params),
  // The raw event stays here, since it would hand the page the whole of ipcRenderer.
  onUpdate: (follower) => void ipcRenderer.on(UPDATE_CHANNEL, (_event, update: Update) => follower(update)),
  pathOf: (file) => webUtils.getPathForFile(file),
};

contextBridge.exposeInMainWorld('dmStudio', bridge);
