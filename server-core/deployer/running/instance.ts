import type { Message } from '../../api/message';
import type { WebHandler } from '../../container/web-handler';

/** A revision that is running. */
export interface Instance {
  handlerAt(contextPath: string): WebHandler | undefined;
  /** The Web-AccessLog header of what is served there. */
  accessLogAt?(contextPath: string): string | undefined;
  /** Says why, once its process is gone. Absent where there is no process. */
  readonly ended?: Promise<Message>;
  /** Why some of its modules did not start, by their place in its list. */
  readonly moduleProblems?: ReadonlyMap<number, Message>;
  /** Switches its services in for those of the revisions that it replaces. */
  takeOver?(): void;
  /** Settles when the requests and calls under way have been answered. It takes no more. */
  drain(): Promise<unknown>;
  /** Settles when its WebSockets have closed. */
  drainSockets?(): Promise<unknown>;
  /** Cuts what is still connected, and ends its processes. `hurry` cuts every wait short. */
  stop(forceStop?: AbortSignal): Promise<void>;
}

/** Gives an instance's connections some time, then stops it. */
export type WindDown = (instance: Instance) => Promise<void>;
