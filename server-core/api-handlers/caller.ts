import type { Origin } from '../api/application';
import type { Logger } from '../serviceability/log';

/** All that differs between the API's clients. */
export interface Caller {
  readonly origin: Origin;
  readonly log: Logger;
  /** Whether a deployment that lacks a dependency waits for it, unless the request says otherwise. */
  readonly retry: boolean;
}
