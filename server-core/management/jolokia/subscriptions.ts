import { randomUUID } from 'node:crypto';
import { ObjectName } from '../../api/object-name';
import { parseName, type MBeanServer } from '../mbeans/mbean-server';
import { badRequest, type RequestOf } from './requests';

/** Clients call this bean's `pull`. */
export const NOTIFICATION_STORE = 'jolokia:type=NotificationStore';

const MOST_CLIENTS = 100;
const MOST_LISTENERS = 1000;

interface Listener {
  readonly mbean: ObjectName;
  /** Prefixes of the notification types that the listener wants. An empty list means all types. */
  readonly filter: readonly string[];
  readonly handback: unknown;
  after: number;
}

/** Jolokia's notifications in pull mode. With too many clients, the least recently used one is dropped. */
export class Subscriptions {
  private readonly clients = new Map<string, Map<string, Listener>>();
  private lastHandle = 0;

  constructor(private readonly server: MBeanServer) {}

  run({
    command,
    client = '',
    mbean = '',
    filter,
    handle = '',
    handback,
  }: RequestOf<'notification'>): unknown {
    if (command === 'register') return this.register();
    const listeners = this.listenersOf(client);
    if (command === 'unregister') this.clients.delete(client);
    if (command === 'remove') listeners.delete(handle);
    if (command === 'list')
      return Object.fromEntries(
        [...listeners].map(([id, each]) => [id, { mbean: each.mbean.toString(), filter: each.filter }]),
      );
    if (command !== 'add') return null;
    if (listeners.size >= MOST_LISTENERS) throw badRequest(`A client may have ${MOST_LISTENERS} listeners.`);
    this.server.announce();
    const id = String(++this.lastHandle);
    listeners.set(id, {
      mbean: parseName(mbean),
      filter: filter ?? [],
      handback,
      after: this.server.notifications.latest,
    });
    return id;
  }

  pull(client: string, handle: string): object {
    const listener = this.listenersOf(client).get(handle);
    if (!listener) throw badRequest(`There is no listener '${handle}'.`);
    const { mbean, filter, handback, after } = listener;
    this.server.announce();
    const all = this.server.notifications.after(after);
    listener.after = this.server.notifications.latest;
    const notifications = all
      .filter(({ source }) => mbean.matches(ObjectName.parse(source)))
      .filter(({ type }) => filter.length === 0 || filter.some((start) => type.startsWith(start)))
      .map((each) => ({ ...each, source: { objectName: each.source } }));
    return { handle, handback, notifications, dropped: listener.after - after - all.length };
  }

  private register(): object {
    const id = randomUUID();
    this.clients.set(id, new Map());
    for (const stale of [...this.clients.keys()].slice(0, -MOST_CLIENTS)) this.clients.delete(stale);
    return { id, backend: { pull: { store: NOTIFICATION_STORE } } };
  }

  private listenersOf(client: string): Map<string, Listener> {
    const listeners = this.clients.get(client);
    if (!listeners) throw badRequest(`There is no client '${client}'. Register again.`);
    this.clients.delete(client);
    this.clients.set(client, listeners);
    return listeners;
  }
}
