import { useEffect } from 'react';
import { create } from 'zustand';
import type { MBeanNotification } from '../../server-core/api/mbeans';
import { backend } from '../backend';
import { poll } from '../data/poll';

const POLL_MS = 1000;
const KEPT_NOTIFICATIONS = 1000;

interface MBeansStore {
  readonly filter: string;
  /** The key of a bean or a folder. */
  readonly chosen?: string;
  /** Folders that the user has opened or closed. */
  readonly toggled: Readonly<Record<string, boolean>>;
  readonly notifications: readonly MBeanNotification[];
  /** Rises when beans come or go. */
  readonly changeCount: number;
}

export const useMBeansStore = create<MBeansStore>(() => ({
  filter: '',
  toggled: {},
  notifications: [],
  changeCount: 0,
}));

/** Keeps `notifications` and `changeCount` current for as long as the view is shown. */
export function useNotificationFeed(): void {
  useEffect(() => {
    let after: number | undefined;
    return poll(
      () => backend.call('readNotifications', { after }),
      (outcome) => {
        const received = outcome.ok ? outcome.value : [];
        const isFirst = after === undefined;
        after = received.at(-1)?.sequenceNumber ?? after ?? 0;
        if (received.length > 0 || isFirst)
          useMBeansStore.setState(({ notifications, changeCount }) => ({
            notifications: [...(isFirst ? [] : notifications), ...received].slice(-KEPT_NOTIFICATIONS),
            changeCount: changeCount + Number(received.some(({ type }) => type.startsWith('JMX.mbean.'))),
          }));
        return POLL_MS;
      },
    );
  }, []);
}
