import type { Settings } from '../../config/settings';
import type { Log } from '../../serviceability/log';
import type { DisposableStore } from '../../support/disposable-store';
import type { Installation } from '../../support/installation';
import type { ChangeNotifier } from './change-notifier';
import type { RunState } from './run-state';

/** The input of this folder's set-up functions. No component receives it: each gets only what it uses. */
export interface StartupContext {
  readonly settings: Settings;
  readonly installation: Installation;
  readonly log: Log;
  /** Owns everything that must be stopped, and stops it in the reverse order of its start. */
  readonly resources: DisposableStore;
  readonly runState: RunState;
  readonly changes: ChangeNotifier;
}
