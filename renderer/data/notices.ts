import { UNSTABLE_ToastQueue as ToastQueue } from 'react-aria-components';
import type { Outcome } from '../../server-core/api/failure';
import type { Message } from '../../server-core/api/message';
import { useNavigation } from './navigation';

export interface Notice {
  /** Says which action failed, such as `shop was not stopped`. */
  readonly title: string;
  readonly problem: Message;
}

/** The failures of actions that have no card or form to show them. */
export const notices = new ToastQueue<Notice>({ maxVisibleToasts: 3 });

/** The queue's key for each notice that is open, by title. */
const keys = new Map<string, string>();

function showNotice(notice: Notice): void {
  closeNotice(notice.title);
  keys.set(notice.title, notices.add(notice, { onClose: () => keys.delete(notice.title) }));
}

export function closeNotice(title: string): void {
  const key = keys.get(title);
  if (key !== undefined) notices.close(key);
}

/** For the start of a new action, by which the user has moved on from the earlier ones. */
export function closeNotices(): void {
  for (const title of keys.keys()) closeNotice(title);
}

/** Returns an action's value, or shows its failure under `title`. Doing the action again closes that notice. */
export async function withFailureNotice<Value>(
  title: string,
  action: Promise<Outcome<Value>>,
): Promise<{ value: Value } | undefined> {
  closeNotice(title);
  const outcome = await action;
  // A failure that has a card in the list of deployments needs no notice as well.
  if (!outcome.ok && !outcome.isListed) showNotice({ title, problem: outcome.problem });
  return outcome.ok ? outcome : undefined;
}

// A notice has been seen in the view where it came up, and does not follow the user to another.
useNavigation.subscribe((now, before) => {
  if (now.view !== before.view) closeNotices();
});
