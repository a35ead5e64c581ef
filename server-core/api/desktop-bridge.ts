import type { Call, DesktopMethods, ServerMethods } from './contract';
import type { Follower } from './server-state';

export const CALL_CHANNEL = 'dm-studio:call';
export const UPDATE_CHANNEL = 'dm-studio:update';

/** All that the preload gives the page, as `window.dmStudio`. */
export interface DesktopBridge {
  readonly call: Call<ServerMethods & DesktopMethods>;
  readonly onUpdate: (follower: Follower) => void;
  /** Empty for a file that is not on disk. */
  readonly pathOf: (file: File) => string;
}
