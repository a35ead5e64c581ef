import type { IncomingMessage, ServerResponse } from 'node:http';
import path from 'node:path';
import etag from 'etag';
import fresh from 'fresh';
import { contentType } from 'mime-types';
import send from 'send';
import { FileCache } from './file-cache';
import type { Found } from './public-file';

/** The headers that `send` would give a file. */
interface FileHeaders {
  readonly validators: { readonly etag: string; readonly 'last-modified': string };
  /** Names and values, alternating, for a 200 and for a 304. */
  readonly whole: string[];
  readonly notModified: string[];
}

/** All folders share one cache, so that its bound holds however many are served. */
const cache = new FileCache<FileHeaders>();
let senderCount = 0;

/** Sends the files of one served folder. The caller has checked that they may be served. */
export class FileSender {
  private readonly id = String(++senderCount);

  /** `mimeTypes` are by extension, and come before the usual ones. */
  constructor(private readonly mimeTypes?: ReadonlyMap<string, string>) {}

  typeOf(file: string): string {
    const extension = path.extname(file).toLowerCase();
    return this.mimeTypes?.get(extension.slice(1)) ?? (contentType(extension) || 'application/octet-stream');
  }

  /** Answers conditional and range requests too. */
  send(request: IncomingMessage, response: ServerResponse, { root, file }: Found): void {
    response.setHeader('X-Content-Type-Options', 'nosniff').setHeader('Content-Type', this.typeOf(file));
    send(request, encodeURIComponent(file), { root, dotfiles: 'allow', index: false }).pipe(response);
  }

  /**
   * Lets `sendCached` give this file to anyone who asks for `target`, which decodes to `wanted`. A file that was reached
   * through a link is not kept, since the link may be changed.
   */
  async remember(target: string, wanted: string, found: Found): Promise<void> {
    const [asked, file] = [path.resolve(found.root, `.${wanted}`), path.join(found.root, found.file)];
    const folder = asked === path.dirname(file) ? asked : undefined;
    if (asked !== file && !folder) return;
    await cache.add(this.id + target, file, folder, (stats) => {
      const validators = { etag: etag(stats), 'last-modified': stats.mtime.toUTCString() };
      const notModified = Object.entries({
        'X-Content-Type-Options': 'nosniff',
        'Accept-Ranges': 'bytes',
        'Cache-Control': 'public, max-age=0',
        'Last-Modified': validators['last-modified'],
        ETag: validators.etag,
      }).flat();
      const whole = [...notModified, 'Content-Type', this.typeOf(file), 'Content-Length', String(stats.size)];
      return { validators, whole, notModified };
    });
  }

  /** Returns false, with nothing sent, unless the file is in memory and the request is a plain one. */
  sendCached({ method, headers }: IncomingMessage, response: ServerResponse, target: string): boolean {
    if (method !== 'GET' || headers.range || headers['if-match'] || headers['if-unmodified-since'])
      return false;
    const cached = cache.get(this.id + target);
    if (!cached) return false;
    const { validators, whole, notModified } = cached.details;
    if (fresh(headers, validators)) response.writeHead(304, notModified).end();
    else response.writeHead(200, whole).end(cached.body);
    return true;
  }
}
