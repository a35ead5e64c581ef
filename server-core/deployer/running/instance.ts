import type { RunningRevision } from '../../runtimes/runtime';

/** A running revision, with the store that owns its processes and connections. */
export interface Instance extends RunningRevision {
  /** Disposes of the store: cuts what is still connected, and ends the processes. `forceStop` cuts every wait short. */
  stop(forceStop?: AbortSignal): Promise<void>;
}

/** Gives an instance's connections some time, then stops the instance. */
export type WindDown = (instance: Instance) => Promise<void>;
