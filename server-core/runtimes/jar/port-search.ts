import { probe, type Protocol } from '../../regions/http-probe';
import type { JarListener, JarProgress } from '../../regions/jvm/protocol';
import { listeningPortsOf } from '../../regions/listening-ports';
import type { Answering } from './readiness';

const LOOPBACK = '127.0.0.1';
/** On some systems each look runs a program, so the looks grow rarer as a jar turns out to be a worker. */
const LOOKS = { leastGapMs: 500, shareOfAge: 0.1 };

export interface HttpPort extends JarListener {
  readonly isTls: boolean;
  /** Native code or a child process has opened the port, and the JVM knows nothing of it. */
  readonly isUnseen?: boolean;
}

/** Finds which of a jar's ports speaks HTTP. Each port is asked once. */
export class PortSearch {
  private readonly protocols = new Map<number, Protocol | 'asking'>();
  private readonly found: HttpPort[] = [];
  private readonly began = performance.now();
  private nextLook = this.began + LOOKS.leastGapMs;
  private onFind?: () => void;

  /** `given` is the port that the jar was told to use. A debugger's port would close if it were asked. */
  constructor(
    private readonly given: number,
    debuggerPort: number | undefined,
    private readonly signal: AbortSignal,
  ) {
    if (debuggerPort !== undefined) this.protocols.set(debuggerPort, 'other');
  }

  /** The given port, else the first that the application chose, else one that it left to chance. */
  get best(): HttpPort | undefined {
    const { found, given } = this;
    return found.find(({ port }) => port === given) ?? found.find(({ wanted }) => wanted !== 0) ?? found[0];
  }

  get answering(): Answering {
    const { best } = this;
    return best ? (best.port === this.given ? 'given port' : 'other port') : 'nothing';
  }

  /** The given port is tried even if the JVM does not list it, since native code such as Netty's binds unseen. */
  async update({ listeners, pids }: JarProgress): Promise<void> {
    const { given } = this;
    for (const listener of [{ host: LOOPBACK, port: given, wanted: given }, ...listeners]) this.ask(listener);
    const now = performance.now();
    if (this.best || now < this.nextLook) return;
    this.nextLook = now + Math.max(LOOKS.leastGapMs, LOOKS.shareOfAge * (now - this.began));
    for (const port of await listeningPortsOf(pids, this.signal))
      this.ask({ host: LOOPBACK, port, wanted: port, isUnseen: port !== given });
  }

  /** Settles when another port turns out to speak HTTP. Only the latest caller is told. */
  nextFind(): Promise<void> {
    return new Promise((resolve) => (this.onFind = resolve));
  }

  private ask(listener: Omit<HttpPort, 'isTls'>): void {
    const { protocols, found } = this;
    const { host, port } = listener;
    // The system may list a port a moment before the JVM does, whose account is the better one.
    const early = found.findIndex((each) => each.port === port && each.isUnseen && !listener.isUnseen);
    if (found[early]) found[early] = { ...listener, isTls: found[early].isTls };
    if ((protocols.get(port) ?? 'closed') !== 'closed') return;
    protocols.set(port, 'asking');
    void probe({ host, port }, this.signal).then((protocol) => {
      protocols.set(port, protocol);
      if (protocol !== 'http' && protocol !== 'https') return;
      found.push({ ...listener, isTls: protocol === 'https' });
      this.onFind?.();
    });
  }
}
