import { Duplex } from 'node:stream';

/**
 * Two connected streams. Unlike with Node's duplexPair, destroying one end destroys the other once its data
 * has been read, as with a socket.
 */
export function connectedPair(): [Duplex, Duplex] {
  const waitingWrites = new Map<Duplex, () => void>();
  const endOf = (other: () => Duplex): Duplex =>
    new Duplex({
      allowHalfOpen: false,
      read() {
        const proceed = waitingWrites.get(this);
        waitingWrites.delete(this);
        proceed?.();
      },
      write(chunk: Buffer, _encoding, written) {
        if (chunk.length === 0 || other().push(chunk)) written();
        else waitingWrites.set(other(), written);
      },
      final(ended) {
        other().push(null);
        ended();
      },
      destroy(error, destroyed) {
        if (this.writableFinished) other().once('end', () => other().destroy());
        else other().destroy();
        destroyed(error);
      },
    });
  const pair: [Duplex, Duplex] = [endOf(() => pair[1]), endOf(() => pair[0])];
  return pair;
}
