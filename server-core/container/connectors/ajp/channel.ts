import type { Socket } from 'node:net';
import { HEAD_BYTES, payloadAtFront } from './codec';

/** One connection from a web server, as packets. It reads only a little ahead, yet notices when the peer goes. */
export class Channel {
  private unread: Buffer = Buffer.alloc(0);
  private wake?: () => void;

  constructor(
    private readonly socket: Socket,
    readonly packetSize: number,
    /** For a packet that is awaited; 0 is no limit. */
    private readonly timeoutMs: number,
  ) {
    const destroy = (): void => void socket.destroy();
    socket
      .on('error', destroy)
      .on('end', destroy)
      .on('timeout', destroy)
      .on('close', () => this.wake?.());
    socket.on('data', (bytes: Buffer) => {
      this.unread = this.unread.length === 0 ? bytes : Buffer.concat([this.unread, bytes]);
      if (this.unread.length > 2 * packetSize) socket.pause();
      this.wake?.();
    });
  }

  /** The next payload, or nothing once the connection has closed. */
  async read(): Promise<Buffer | undefined> {
    const { socket } = this;
    socket.setTimeout(this.timeoutMs);
    while (!socket.destroyed) {
      const payload = payloadAtFront(this.unread, this.packetSize);
      if (payload) {
        this.unread = this.unread.subarray(HEAD_BYTES + payload.length);
        socket.setTimeout(0);
        return payload;
      }
      socket.resume();
      await new Promise<void>((resolve) => (this.wake = resolve));
    }
    return undefined;
  }

  /** Settles when the system has taken it, or never will. */
  write(packets: Buffer): Promise<unknown> {
    return new Promise((resolve) => this.socket.write(packets, resolve));
  }

  /** Calls `listener` if the connection closes before the function that it returns is called. */
  onClose(listener: () => void): () => void {
    this.socket.once('close', listener);
    return () => void this.socket.off('close', listener);
  }

  close(): void {
    this.socket.destroy();
  }
}
