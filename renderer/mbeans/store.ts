import { useEffect } from 'react';
import { create } from 'zustand';
import type { MBeanNotification } from '../../server-core/api/mbeans';
import { backend } from '../backend';

const LOOK_MS = 1000;
const KEPT_NOTIFICATIONS = 1000;

interface MBeansStore {
  readonly filter: string;
  /** The key of a bean or a folder. */
  readonly chosen?: string;
  /** Folders that the user has opened or closed. */
  readonly toggled: Readonly<Record<string, boolean>>;
  readonly notifications: readonly MBeanNotification[];
  /** Rises when beans come or go. */
  readonly edition: number;
}

export const useMBeansStore = create<MBeansStore>(() => ({
  filter: '',
  toggled: {},
  notifications: [],
  edition: 0,
}));

/** Keeps `notifications` and `edition` current for as long as the view is shown. */
export function useNotificationFeed(): void {
  useEffect(() => {
    let isWanted = true;
    let timer: number | undefined;
    let after: number | undefined;
    const look = async (): Promise<void> => {
      const outcome = await backend.call('readNotifications', { after });
      if (!isWanted) return;
      const news = outcome.ok ? outcome.value : [];
      const isFirst = after === undefined;
      after = news.at(-1)?.sequenceNumber ?? after ?? 0;
      if (news.length > 0 || isFirst)
        useMBeansStore.setState(({ notifications, edition }) => ({
          notifications: [...(isFirst ? [] : notifications), ...news].slice(-KEPT_NOTIFICATIONS),
          edition: edition + Number(news.some(({ type }) => type.startsWith('JMX.mbean.'))),
        }));
      timer = window.setTimeout(() => void look(), LOOK_MS);
    };
    void look();
    return () => {
      isWanted = false;
      clearTimeout(timer);
    };
  }, []);
}
