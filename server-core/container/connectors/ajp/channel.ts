import type { Socket } from 'node:net';
import { HEAD_BYTES, payloadAtFront } from './codec';

/**
 * Reads and writes packets on one connection from a web server. The channel reads only a little ahead, yet
 * notices when the peer disconnects.
 */
export class Channel {
  private unread: Buffer = Buffer.alloc(0);
  private wake?: () => void;

  constructor(
    private readonly socket: Socket,
    readonly packetSize: number,
    /** How long to wait for a packet; 0 is no limit. */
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

  /** Settles when the operating system has taken the packets, or the write has failed. */
  write(packets: Buffer): Promise<unknown> {
    return new Promise((resolve) => this.socket.write(packets, resolve));
  }

  /** Calls `listener` when the connection closes. Returns a function that removes the listener. */
  onClose(listener: () => void): () => void {
    this.socket.once('close', listener);
    return () => void this.socket.off('close', listener);
  }

  close(): void {
    this.socket.destroy();
  }
}
