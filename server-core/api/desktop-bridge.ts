import type { CommandName } from './commands';
import type { Call, DesktopMethods, ServerMethods } from './contract';
import type { Follower } from './server-state';

export const CALL_CHANNEL = 'dm-studio:call';
export const UPDATE_CHANNEL = 'dm-studio:update';
export const COMMAND_CHANNEL = 'dm-studio:command';

/** All that the preload gives the page, as `window.dmStudio`. */
export interface DesktopBridge {
  readonly call: Call<ServerMethods & DesktopMethods>;
  readonly onUpdate: (follower: Follower) => void;
  /** Listens for commands from the native menus. */
  readonly onCommand: (listener: (command: CommandName) => void) => void;
  /** The file's path, or an empty string if the file is not on disk. */
  readonly pathOf: (file: File) => string;
}
