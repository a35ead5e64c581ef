import { create } from 'zustand';
import type { Outcome } from '../../server-core/api/failure';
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
  /** The failure of the last action, if no card or view shows it. */
  readonly actionProblem?: Message;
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

export function setActionProblem(actionProblem: Message | undefined): void {
  useServerStore.setState({ actionProblem });
}

/** Returns an action's value, or shows its failure in a notice above the view. */
export async function withFailureNotice<Value>(
  action: Promise<Outcome<Value>>,
): Promise<{ value: Value } | undefined> {
  setActionProblem(undefined);
  const outcome = await action;
  if (!outcome.ok) setActionProblem(outcome.problem);
  return outcome.ok ? outcome : undefined;
}

/** Where this page's user reaches the applications; absent while no port is open. */
export function reachableUrlOf(server: ServerInfo): string | undefined {
  const url = baseUrlOf(server);
  return url && backend.reachable(url);
}
