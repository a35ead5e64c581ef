/** `Expect: 100-continue`: a client waits to hear that its body is wanted, and that is the application's to say. */
import type { ServerResponse } from 'node:http';

/** Some clients wait without end, and some applications never answer an expectation. */
const PATIENCE_MS = 1000;

const waiting = new WeakMap<ServerResponse, NodeJS.Timeout>();

/** Leaves the answer to the application for a moment. */
export function deferContinue(response: ServerResponse): void {
  const timer = setTimeout(() => sendContinue(response), PATIENCE_MS);
  waiting.set(response, timer);
  response.once('close', () => clearTimeout(timer));
}

export function awaitsContinue(response: ServerResponse): boolean {
  return waiting.has(response);
}

/** Does nothing unless the client is waiting. */
export function sendContinue(response: ServerResponse): void {
  clearTimeout(waiting.get(response));
  if (waiting.delete(response) && !response.headersSent) response.writeContinue();
}
