import { once } from 'node:events';
import http, { type IncomingMessage, type OutgoingHttpHeaders } from 'node:http';
import net, { type AddressInfo } from 'node:net';
import { buffer } from 'node:stream/consumers';

export interface Ask {
  method?: string;
  headers?: OutgoingHttpHeaders;
  body?: string | Buffer;
  agent?: http.Agent;
}

/** Unlike fetch, sends the path exactly as written, takes any Host and follows no redirect. */
export function open(port: number, path: string, { method, headers, agent }: Ask = {}) {
  return http.request({ host: '127.0.0.1', port, path, method, headers, agent: agent ?? false });
}

export async function responseTo(request: http.ClientRequest) {
  return ((await once(request, 'response')) as [IncomingMessage])[0];
}

export function ask(port: number, path: string, options: Ask = {}) {
  return answerTo(open(port, path, options).end(options.body));
}

export async function answerTo(request: http.ClientRequest) {
  const response = await responseTo(request);
  const bytes = await buffer(response);
  const text = bytes.toString();
  return {
    status: response.statusCode,
    headers: response.headers,
    bytes,
    text,
    json: () => JSON.parse(text),
  };
}

export async function occupyPort(host = '127.0.0.1', port = 0) {
  const server = net.createServer((socket) => socket.destroy());
  await once(server.listen(port, host), 'listening');
  return {
    port: (server.address() as AddressInfo).port,
    release: () => new Promise((done) => server.close(done)),
  };
}

/** For a program that can't take port 0 and say which it got. */
export async function freePort() {
  const { port, release } = await occupyPort();
  await release();
  return port;
}

export const adminLogin = { authorization: `Basic ${btoa('admin:springsource')}` };
