import { useSyncExternalStore, type ReactNode } from 'react';
import { UNSTABLE_Toast as Toast, UNSTABLE_ToastRegion as ToastRegion } from 'react-aria-components';
import { Fixes } from '../actions/Fixes';
import { Button } from '../components/Button';
import { Problem } from '../components/Problem';
import { closeNotice, notices } from '../data/notices';
import styles from './Notices.module.css';

const subscribe = (listener: () => void): (() => void) => notices.subscribe(listener);

/** Failed actions, over a corner of the view. F6 takes the keyboard there. */
export function ActionNotices(): ReactNode {
  // The region becomes a stop for F6 only if it has content when it is mounted.
  if (!useSyncExternalStore(subscribe, () => notices.visibleToasts.length > 0)) return undefined;
  return (
    <ToastRegion queue={notices} aria-label="Failed actions" className={styles.toasts}>
      {({
        toast,
        toast: {
          content: { title, problem },
        },
      }) => (
        <Toast toast={toast} aria-label={title} className={styles.toast}>
          <Problem
            problem={problem}
            title={title}
            fixes={
              problem.plainJar && <Fixes title={title} problem={problem} onFixed={() => closeNotice(title)} />
            }
          >
            <Button onClick={() => closeNotice(title)}>Dismiss</Button>
          </Problem>
        </Toast>
      )}
    </ToastRegion>
  );
}
