import { describeActivity, stackOf, type Activity } from '../api/activity';
import type { Evidence } from '../api/message';

/**
 * Calls `onExpiry` with what the region was doing, unless the returned function is called first. The time
 * starts again for a region that is paused in a debugger. 0 seconds is no limit.
 */
export function setStartDeadline(
  seconds: number,
  region: { inspect(): Promise<Activity> },
  onExpiry: (evidence: Required<Pick<Evidence, 'reason' | 'detail'>>) => void,
): () => void {
  let isCleared = false;
  const expire = (activity: Activity): void => {
    if (isCleared) return;
    if (activity.state === 'paused') timer?.refresh();
    else
      onExpiry({
        reason: `It had ${seconds} seconds, and was ${describeActivity(activity)}.`,
        detail: stackOf(activity),
      });
  };
  const timer =
    seconds > 0 ? setTimeout(() => void region.inspect().then(expire), seconds * 1000) : undefined;
  return () => {
    isCleared = true;
    clearTimeout(timer);
  };
}
