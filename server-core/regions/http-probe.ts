import net from 'node:net';
import tls from 'node:tls';

/** Servers answer this request themselves, so it reaches no page of the application's. */
const REQUEST = 'OPTIONS * HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\n\r\n';
const LONGEST_ANSWER = 1024;
/** Tomcat and others refuse a plain request to a TLS port in plain HTTP. */
const ASKS_FOR_TLS = /^HTTP\/1\.\d 400[^]*\b(TLS|HTTPS|SSL)\b/;

export interface Endpoint {
  readonly host: string;
  readonly port: number;
}

export type Protocol = 'http' | 'https' | 'other' | 'closed';

/** Finds out what a port speaks. There is no time limit, since a server may listen long before it answers. */
export async function probe(endpoint: Endpoint, signal: AbortSignal): Promise<Protocol> {
  const plain = await ask(net.connect(endpoint), signal);
  if (plain === undefined) return 'closed';
  if (plain.startsWith('HTTP/') && !ASKS_FOR_TLS.test(plain)) return 'http';
  // The port is the application's own, so its certificate has nothing to prove.
  const secure = await ask(tls.connect({ ...endpoint, rejectUnauthorized: false }), signal);
  if (secure?.startsWith('HTTP/')) return 'https';
  return plain.startsWith('HTTP/') ? 'http' : 'other';
}

/** Gives the start of the answer, or `undefined` if nothing listens. */
function ask(socket: net.Socket, signal: AbortSignal): Promise<string | undefined> {
  return new Promise((resolve) => {
    let answer: string | undefined;
    const end = (): void => void socket.destroy();
    if (signal.aborted) end();
    signal.addEventListener('abort', end);
    socket.setEncoding('latin1').on('error', end).write(REQUEST);
    socket.on('connect', () => (answer = ''));
    socket.on('data', (chunk: string) => {
      answer = (answer ?? '') + chunk;
      // Only a 400 needs its body read.
      if (answer.length >= 12 && !/^HTTP\/1\.\d 400/.test(answer)) end();
      else if (answer.length > LONGEST_ANSWER) end();
    });
    socket.on('close', () => {
      signal.removeEventListener('abort', end);
      resolve(answer);
    });
  });
}
