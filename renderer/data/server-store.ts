import { create } from 'zustand';
import type { Message } from '../../server-core/api/message';
import {
  baseUrlOf,
  type ServerInfo,
  type ServerState,
  type Update,
} from '../../server-core/api/server-state';
import { backend } from '../backend';

interface ServerStore {
  /** Absent until the first snapshot. */
  readonly state?: ServerState;
  readonly connectionProblem?: Message;
}

export const useServerStore = create<ServerStore>(() => ({}));

export function receiveState(update: Update): void {
  if (update.kind === 'snapshot') {
    useServerStore.setState({ state: update.state, connectionProblem: undefined });
  } else if (Object.keys(update.state).length > 0) {
    useServerStore.setState(({ state }) => ({ state: state && { ...state, ...update.state } }));
  }
}

export function setConnectionProblem(connectionProblem: Message): void {
  useServerStore.setState({ connectionProblem });
}

/** Where this page's user reaches the applications; absent while no port is open. */
export function reachableUrlOf(server: ServerInfo): string | undefined {
  const url = baseUrlOf(server);
  return url && backend.reachable(url);
}
