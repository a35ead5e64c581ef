import type { IncomingMessage, ServerResponse } from 'node:http';
import type { Dispatcher } from 'undici';
import { sendStatus } from '../pages';
import type { MountedTarget } from '../web-handler';
import { headersForClient, type Headers } from './headers';

const PRINTABLE = /^[ -~]+$/;

/** Carries one response from an app to its client, no faster than the client reads. */
export class ResponseRelay implements Dispatcher.DispatchHandler {
  private controller?: Dispatcher.DispatchController;
  private isOver = false;

  constructor(
    private readonly request: IncomingMessage,
    private readonly response: ServerResponse,
    private readonly target: MountedTarget,
  ) {
    response.on('drain', () => this.controller?.resume());
    response.once('close', () => this.abandonIfClientLeft());
  }

  onRequestStart(controller: Dispatcher.DispatchController): void {
    this.controller = controller;
    if (this.response.destroyed) this.abandonIfClientLeft();
  }

  onResponseStart(_controller: unknown, status: number, headers: Headers, statusText = ''): void {
    if (status < 200) return;
    const { request, response, target } = this;
    const { 'content-length': length, ...others } = headersForClient(headers, request.headers.host, target);
    // Node mangles a non-ASCII Content-Disposition that comes after the length.
    const ordered = length === undefined ? others : { ...others, 'content-length': length };
    response.writeHead(status, PRINTABLE.test(statusText) ? statusText : undefined, ordered);
    // A 304 may state the length of the body that it leaves out, which undici then reports as missing.
    if (status === 304) this.onResponseEnd();
    // An event stream may say nothing for a long time, and its client is waiting for the headers.
    else if (length === undefined) response.flushHeaders();
  }

  onResponseData(controller: Dispatcher.DispatchController, chunk: Buffer): void {
    if (!this.response.write(chunk)) controller.pause();
  }

  onResponseEnd(): void {
    this.finish();
    this.response.end();
  }

  onResponseError(_controller: unknown, error: Error): void {
    if (this.isOver) return;
    this.finish();
    // Cutting the connection is the only way left to say that the body is incomplete.
    if (this.response.headersSent) this.response.destroy();
    else sendStatus(this.response, 502, `The application did not answer: ${error.message}.`);
  }

  private finish(): void {
    this.isOver = true;
    // The app may answer without reading the whole body, which would block the client's connection.
    if (!this.request.complete) this.request.unpipe().resume();
  }

  private abandonIfClientLeft(): void {
    if (!this.isOver) this.controller?.abort(new Error('The client left'));
  }
}
