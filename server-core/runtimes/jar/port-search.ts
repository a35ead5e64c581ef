import type { JarListener } from '../../regions/jvm/protocol';
import { probe, type Protocol } from './http-probe';

export interface HttpPort extends JarListener {
  readonly isTls: boolean;
}

/** Finds which of a jar's ports speaks HTTP. Each port is asked once. */
export class PortSearch {
  private readonly protocols = new Map<number, Protocol | 'asking'>();
  private readonly found: HttpPort[] = [];

  /** `given` is the port that the jar was told to use. */
  constructor(
    private readonly given: number,
    private readonly signal: AbortSignal,
  ) {}

  /** The given port, else the first that the application chose, else one that it left to chance. */
  get best(): HttpPort | undefined {
    const { found, given } = this;
    return found.find(({ port }) => port === given) ?? found.find(({ wanted }) => wanted !== 0) ?? found[0];
  }

  /** The given port is tried even if it is not listed, since native code such as Netty's binds unseen. */
  update(listeners: readonly JarListener[]): void {
    const { protocols, given } = this;
    for (const listener of [{ host: '127.0.0.1', port: given, wanted: given }, ...listeners]) {
      const { host, port } = listener;
      if ((protocols.get(port) ?? 'closed') !== 'closed') continue;
      protocols.set(port, 'asking');
      void probe({ host, port }, this.signal).then((protocol) => {
        protocols.set(port, protocol);
        if (protocol === 'http' || protocol === 'https')
          this.found.push({ ...listener, isTls: protocol === 'https' });
      });
    }
  }
}
