import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Duplex } from 'node:stream';
import { refuseUpgrade, sendStatus } from './pages';
import type { Router } from './router';
import type { WebHandler } from './web-handler';

const RETRY_AFTER_SECONDS = 1;
/**
 * The limit on routing one request again, by all holds together. Without it a request would circle for ever if the
 * routes still led to a released hold, or if it killed each process that it reached.
 */
const MOST_REPEATS = 5;
const repeats = new WeakMap<IncomingMessage, number>();

export interface HoldLimits {
  /** How long each request may wait. */
  readonly holdSeconds: number;
  /** How many requests and upgrades may wait at once. */
  readonly heldRequests: number;
}

/** A request or an upgrade, and the two ways in which its wait can end. */
interface Waiter {
  readonly request: IncomingMessage;
  /** The response or the socket. Either closes when the client leaves. */
  readonly client: ServerResponse | Duplex;
  readonly routeAgain: () => void;
  readonly refuse: () => void;
}

/** Keeps an application's requests unanswered, with their bodies unread, while no revision can take them. */
export class HeldRequests implements WebHandler {
  /** In order of arrival, each with the function that removes its timer and listeners. */
  private readonly waiting = new Map<Waiter, () => void>();
  private isReleased = false;

  constructor(
    private readonly router: Pick<Router, 'handleAgain' | 'upgrade'>,
    private readonly limits: HoldLimits,
    private readonly explanation: string,
    private readonly onRelease: () => void,
  ) {}

  handle(request: IncomingMessage, response: ServerResponse): void {
    this.hold({
      request,
      client: response,
      routeAgain: () => this.router.handleAgain(request, response),
      refuse: () => sendStatus(response.setHeader('Retry-After', RETRY_AFTER_SECONDS), 503, this.explanation),
    });
  }

  upgrade(request: IncomingMessage, socket: Duplex, head: Buffer): void {
    // Node leaves an upgraded socket half open when its client hangs up.
    if (socket.readableEnded) socket.destroy();
    this.hold({
      request,
      client: socket,
      routeAgain: () => this.router.upgrade(request, socket, head),
      refuse: () => refuseUpgrade(socket, 503, { retryAfter: RETRY_AFTER_SECONDS, text: this.explanation }),
    });
  }

  /** Routes the waiting requests again, in order. Set the new routes first. */
  release(): void {
    this.isReleased = true;
    this.onRelease();
    for (const waiter of this.waiting.keys()) {
      this.remove(waiter);
      this.passOn(waiter);
    }
  }

  /** Answers 503 to the waiting requests, and settles when those answers have been sent. */
  async refuseAll(): Promise<void> {
    const sent = [...this.waiting.keys()].map((waiter) => {
      this.remove(waiter);
      waiter.refuse();
      return new Promise((resolve) => waiter.client.once('close', resolve));
    });
    await Promise.all(sent);
  }

  private hold(waiter: Waiter): void {
    const { client, refuse } = waiter;
    if (client.destroyed) return;
    if (this.isReleased) return this.passOn(waiter);
    if (this.waiting.size >= this.limits.heldRequests) return refuse();
    const leave = (): void => {
      this.remove(waiter);
      client.destroy();
    };
    const timer = setTimeout(() => {
      this.remove(waiter);
      refuse();
    }, this.limits.holdSeconds * 1000).unref();
    client.on('close', leave).on('end', leave);
    this.waiting.set(waiter, () => {
      clearTimeout(timer);
      client.off('close', leave).off('end', leave);
    });
  }

  private remove(waiter: Waiter): void {
    this.waiting.get(waiter)?.();
    this.waiting.delete(waiter);
  }

  private passOn({ request, routeAgain, refuse }: Waiter): void {
    const count = (repeats.get(request) ?? 0) + 1;
    repeats.set(request, count);
    if (count > MOST_REPEATS) refuse();
    else routeAgain();
  }
}
