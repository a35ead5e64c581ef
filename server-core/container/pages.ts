import { STATUS_CODES, type ServerResponse } from 'node:http';
import type { Duplex } from 'node:stream';
import escapeHtml from 'escape-html';
import { pathUrl } from '../api/server-state';
import type { Route } from './web-handler';

const STYLE = `:root{color-scheme:light dark;font:16px/1.55 system-ui,sans-serif}
main{max-width:38rem;margin:14vh auto;padding:0 1.5rem}h1{font-size:1.6rem;margin:0 0 .5rem}
p,li{overflow-wrap:anywhere}ul{padding-left:1.2rem}small{opacity:.7}`;

const NOT_AVAILABLE = 'The application is not available.';

const unnamed = new WeakSet<ServerResponse | Duplex>();

/** Keeps applications' names and errors out of the server's own answers on this response or upgrade socket. */
export function hideApplications(recipient: ServerResponse | Duplex): void {
  unnamed.add(recipient);
}

function sendPage(response: ServerResponse, status: number, title: string, bodyHtml: string): void {
  const page = `<!doctype html><html lang="en"><meta charset="utf-8">
<meta name="viewport" content="width=device-width,initial-scale=1">
<title>${escapeHtml(title)}</title><style>${STYLE}</style><main><h1>${escapeHtml(title)}</h1>${bodyHtml}</main></html>\n`;
  response.writeHead(status, STATUS_CODES[status], {
    'Content-Type': 'text/html; charset=utf-8',
    'Content-Length': Buffer.byteLength(page),
    'Content-Security-Policy': "default-src 'none'; style-src 'unsafe-inline'",
    'Cache-Control': 'no-store',
  });
  response.end(page);
}

export function sendStatus(response: ServerResponse, status: number, explanation: string): void {
  const title = `${status} ${STATUS_CODES[status] ?? ''}`;
  const text = status >= 500 && unnamed.has(response) ? NOT_AVAILABLE : explanation;
  sendPage(response, status, title, `<p>${escapeHtml(text)}</p><small>dm Studio</small>`);
}

export function sendSplash(response: ServerResponse, routes: readonly Route[]): void {
  if (unnamed.has(response)) return sendPage(response, 200, 'dm Studio', '<p>The server is running.</p>');
  const links = routes.map(
    ({ name, contextPath }) =>
      `<li><a href="${escapeHtml(pathUrl('', contextPath))}">${escapeHtml(name)}</a></li>`,
  );
  const introduction = 'The server is running. Drop an app on the studio window, or into the pickup folder.';
  sendPage(response, 200, 'dm Studio', `<p>${introduction}</p><ul>${links.join('')}</ul>`);
}

/**
 * The redirect is temporary, because what is deployed at a path changes and browsers remember a permanent
 * one.
 */
export function redirect(response: ServerResponse, location: string, status: 302 | 307 = 302): void {
  // Two leading slashes, or a backslash, would name another host.
  const local = location.replace(/^[/\\]+/, '/');
  response.writeHead(status, { Location: local, 'Content-Length': 0, 'Cache-Control': 'no-store' }).end();
}

export function refuseUpgrade(
  socket: Duplex,
  status: number,
  advice?: { readonly retryAfter?: number; readonly text: string },
): void {
  const text = advice && status >= 500 && unnamed.has(socket) ? NOT_AVAILABLE : (advice?.text ?? '');
  const head = [
    `HTTP/1.1 ${status} ${STATUS_CODES[status] ?? ''}`,
    'Connection: close',
    ...(advice?.retryAfter === undefined ? [] : [`Retry-After: ${advice.retryAfter}`]),
    ...(advice ? ['Content-Type: text/plain; charset=utf-8'] : []),
    `Content-Length: ${Buffer.byteLength(text)}`,
  ];
  socket.end(`${head.join('\r\n')}\r\n\r\n${text}`, () => socket.destroy());
}
