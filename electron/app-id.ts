import { platform } from '../server-core/support/platform';
import { APP_ID } from './packaging/identity';

/** Windows ties the taskbar button and notifications to the installer's shortcut by this id. */
export function declareAppId(app: { setAppUserModelId(id: string): void }): void {
  if (platform.hasAppUserModelIds) app.setAppUserModelId(APP_ID);
}
