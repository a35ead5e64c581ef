import { isDeepStrictEqual } from 'node:util';
import type { ConfigurationValues } from '../../../api/bundle';
import { notify } from './faults';
import type { SharedState } from './protocol';

const NO_VALUES: ConfigurationValues = Object.freeze({});

export class Configurations {
  private byPid = new Map<string, ConfigurationValues>();
  private readonly watchers = new Set<{ pid: string; listener: (values: ConfigurationValues) => unknown }>();

  valuesOf(pid: string): ConfigurationValues {
    return this.byPid.get(pid) ?? NO_VALUES;
  }

  update(configurations: SharedState['configurations']): void {
    const before = this.byPid;
    this.byPid = new Map(configurations.map(([pid, values]) => [pid, Object.freeze(values)]));
    for (const { pid, listener } of [...this.watchers])
      if (!isDeepStrictEqual(before.get(pid) ?? NO_VALUES, this.valuesOf(pid)))
        notify(listener, this.valuesOf(pid));
  }

  /** Returns a function that stops the watch. */
  watch(pid: string, listener: (values: ConfigurationValues) => unknown): () => void {
    const watcher = { pid, listener };
    this.watchers.add(watcher);
    return () => this.watchers.delete(watcher);
  }
}
