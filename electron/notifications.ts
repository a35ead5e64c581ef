import { Notification } from 'electron';
import { explain, type Message } from '../server-core/api/message';
import { isAutomaticRollback } from '../server-core/api/problem-checks';
import type { Follower, ServerState } from '../server-core/api/server-state';

interface NotifierOptions {
  readonly isWatching: () => boolean;
  readonly onClick: () => void;
  /** The desktop did not show a notification, as macOS does not for an app that is unsigned. */
  readonly onUnshown: () => void;
}

/** Tells the desktop of each new failure, unless the user is looking at the window. */
export function failureNotifier({ isWatching, onClick, onUnshown }: NotifierOptions): Follower {
  let state: Partial<ServerState> = {};
  let known = new Set<string>();
  // A notification that nothing refers to is garbage-collected, and its click handler with it.
  let latest: Notification | undefined;
  return (update) => {
    state = { ...state, ...update.state };
    const failures = failuresIn(state);
    const newFailures = [...failures].filter(([key]) => !known.has(key));
    known = new Set(failures.keys());
    const [[, first] = []] = newFailures;
    if (!first || isWatching()) return;
    latest?.close();
    latest = new Notification({ title: first.title, body: asPlainText(explain(first.problem).message) });
    latest.on('click', onClick).on('failed', onUnshown).show();
    if (!Notification.isSupported()) onUnshown();
  };
}

function failuresIn({
  deployments = [],
  applications = [],
  regions = [],
}: Partial<ServerState>): Map<string, { title: string; problem: Message }> {
  const all = [
    ...deployments.map(({ id, fileName, state, problem }) => ({
      key: id,
      title: `${fileName} was not deployed`,
      problem: state === 'failed' && problem,
    })),
    ...applications.map(({ name, version, problem }) => ({
      key: `${name} ${version}`,
      title: `${name} is down`,
      problem,
    })),
    ...applications.map(({ id, name, warnings }) => {
      const problem = warnings?.find(isAutomaticRollback);
      return { key: JSON.stringify([id, problem?.inserts]), title: `${name} was rolled back`, problem };
    }),
    ...regions.map(({ name, pid, deadlock }) => ({
      key: String(pid),
      title: `${name} is stuck`,
      problem: deadlock,
    })),
  ];
  return new Map(
    all.flatMap(({ key, title, problem }) => (problem ? [[key, { title, problem }] as const] : [])),
  );
}

/** Linux's notification daemons take the body for markup. */
function asPlainText(text: string): string {
  return process.platform === 'linux' ? text.replaceAll('&', '&amp;').replaceAll('<', '&lt;') : text;
}
